"""What the tests of totals share."""


def left_out_as_total_warnings(plans):
    """The warnings that name a row which was left out as a total."""
    return [text for text in plans.warnings if "as a total" in text]
