"""What the tests of dates and periods share."""


def date_column_warnings(result):
    """The warnings that suggest --date-column."""
    return [text for text in result.warnings if "--date-column" in text]
