"""From a product's coming demand and its terms to an order.

terms.py       costs or a service level, lead time, stock and packs
catalogue.py   each product's own terms, and going through the products
resolution.py  the step that sales are counted in
counts.py      demand as a table of whole steps
solving.py     the model, and the solver's answer in the file's units
leaving.py     the same if customers leave, by the lost-sales rule
shelves.py     warnings that an empty shelf may be hiding demand
last_look.py   the warning of a level that the product's sales cannot explain
"""
