"""What the tests of the forecast share."""


def orders_by_product(plans):
    """Each product's order, by its name."""
    return {each.name: each.order_quantity for each in plans}
