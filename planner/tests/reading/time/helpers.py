"""What the tests of dates and periods share."""

import pytest

from ...helpers import plan_csv


def question_about(content, **options):
    """The message with which a plan from the text of a CSV file stops."""
    with pytest.raises(ValueError) as error:
        plan_csv(content, **options)
    return str(error.value)
