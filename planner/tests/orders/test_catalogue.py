"""Each product is planned under its own terms."""

import json

from basestock.cli import main
from basestock.history import plan


def test_each_product_gets_its_own_terms(stock_list_plans):
    tea = stock_list_plans.plans[0]
    alone = plan([10, 20, 30], service=0.97, lead_time=1, stock=6.5, forecast=False)
    assert (tea.limit, tea.stock) == (alone.limit, 6.5)
    assert tea.order_quantity % 12 == 0 <= tea.order_quantity - alone.order_quantity < 12
    assert tea.time_in_stock > alone.time_in_stock
    assert stock_list_plans.plans[1].limit == plan([10, 20, 30], service=0.8, forecast=False).limit


def test_what_is_in_only_one_file_or_is_not_understood_is_reported(stock_list_plans):
    reasons = {each["product"]["sku"]: each["reason"] for each in stock_list_plans.skipped}
    assert list(reasons) == ["=1+1", "salt"]
    assert "row 6: 'plenty'" in reasons["=1+1"] and "no sales" in reasons["salt"]
    assert [each.stock for each in stock_list_plans] == [6.5, 0, 0, 0, 0]


def test_a_products_own_lost_sale_cost_replaces_the_flags_service(capsys, save):
    sales = save("sku,qty\n" + "tea,9\nrice,9\ntea,5\nrice,5\n" * 2)
    products = save("sku,lost sale cost,holding cost\ntea,1,0.2\nrice,,\n", "p.csv")
    command = ["plan", str(sales), "--by=sku", "--service=0.9", f"--products={products}"]
    assert main([*command, "--no-forecast", "--json"]) == 0
    tea, rice = json.loads(capsys.readouterr().out)["plans"]
    assert tea["levels"] == [None] and tea["order_quantity"] == 9 and tea["fill_rate"] == 1
    assert (
        rice["limit"] == plan([9, 5], service=0.9, forecast=False).limit
        and rice["fill_rate"] is None
    )
