"""From a product's coming demand and its terms to an order.

terms.py          costs or a service level, lead time, inventory position and packs
catalogue.py      each product's own terms, and going through the products
resolution.py     the step that sales are counted in
distributions.py  the distribution of demand, in whole steps
newsvendor.py     the costs and service of a level that is just a quantile
solving.py        the model with a backlog, and the solver's answer in the file's units
lost_sales.py     the order by the lost-sales rule
asking.py         the question that skips a product whose sales leave two futures open
"""
