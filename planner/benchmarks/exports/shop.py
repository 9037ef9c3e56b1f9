"""A made-up shop's words and receipts, and what a layout makes of them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

import pandas as pd
from numpy.random import Generator

Choice = TypeVar("Choice")


@dataclass(frozen=True)
class Words:
    """Each is a list with bars between its entries. In a label, {} is a group's name."""

    products: str
    lookalikes: str  # products with a word for a total, for money or for a currency
    stores: str
    headings: str  # of a till log: date, receipt, item, price, quantity and amount
    subtotals: str
    grand_totals: str
    totals: str  # just the word
    takings: str  # headings of money
    weeks: str


ENGLISH = Words(
    products="Green tea|Rice|Soap|Noodles|Jam|Candles|Olive oil|Flour",
    lookalikes="Colgate Total|Dim Sum|Total Care rinse|Apple turnover|Mean Green spray|Cup|TOP",
    stores="North|South|Harbour",
    headings="Date,Receipt,Item,Price,Qty,Amount|Day,Ticket,Product,Unit price,Units,Value",
    subtotals="Subtotal|Sub-total|{} Total|Total {}|Total for {}|Total",
    grand_totals="Grand Total|Total|TOTAL:",
    totals="Total|Sum",
    takings="Revenue|Revenue (INR)|Turnover in JPY|Sales CAD|Takings (NZD)",
    weeks="Week|Wk",
)
OTHER_LANGUAGES = Words(
    products="Kahvi|Mléko|Чай|Ekmek|Arroz|Käse|醤油|Sabun",
    lookalikes="Total 0% jogurt|Suma avena|Elmex Total|Summa kex|Shower GEL|Kaffe (CUP)|Pen",
    stores="Norr|Юг|Liman",
    headings="Datum,Beleg,Artikel,Preis,Menge,Betrag|Дата,Чек,Товар,Цена,Количество,Стоимость|"
    "Tarih,Fiş,Ürün,Birim Fiyat,Adet,Tutar|Tanggal,Nota,Barang,Harga,Banyak,Nilai",
    subtotals="Zwischensumme|Sous-total|Ara Toplam|小計|{} Ergebnis|Итого {}|{} Yhteensä|Summe",
    grand_totals="Gesamtergebnis|Total général|Общий итог|Genel Toplam|Totalsumma|総計|Razem",
    totals="Summe|Итого|Toplam|Celkem",
    takings="Umsatz CHF|Omsättning (SEK)|Выручка (RUB)|Prix XOF",
    weeks="Vecka|Неделя|Hafta|Tydzień|Viikko|Uke|周",
)


@dataclass
class Export:
    """A file's rows, and its units by product. The name is '' in a file of one series."""

    rows: list[list[Any]]
    truth: dict[str, float]
    first_flags: list[str]  # of a first try
    more_flags: list[str] = field(default_factory=list)  # which its owner then adds
    period: str = "week"
    merged: list[tuple[int, int]] | None = None  # in a workbook's first column: first and last rows
    has_unproved_totals: bool = False  # which its owner leaves out, if asked


class Shop:
    """Receipts over whole weeks. Every product sells on the first day and on the last."""

    def __init__(self, random: Generator, words: Words) -> None:
        self.random = random
        self.words = words
        names = self._some(words.products, 2, 5) + self._some(words.lookalikes, 0, 2)
        self.products = [str(name) for name in random.permutation(names)]
        self.sales = self._receipts()

    def one_of(self, choices: Sequence[Choice]) -> Choice:
        return choices[int(self.random.integers(len(choices)))]

    def word(self, choices: str) -> str:
        return self.one_of(choices.split("|"))

    def maybe(self, chance: float = 0.5) -> bool:
        return self.random.random() < chance

    def _some(self, choices: str, fewest: int, most: int) -> list[str]:
        count = self.random.integers(fewest, most + 1)
        return list(self.random.permutation(choices.split("|"))[:count])

    def _receipts(self) -> pd.DataFrame:
        random = self.random
        days = pd.date_range("2025-01-06", periods=7 * random.integers(6, 15)).date
        busyness = self.one_of([1, 4, 12])
        beyond_one = self.one_of([0.1, 0.5, 8])
        receipts = days.repeat(1 + random.poisson(busyness, len(days)))
        lines = []
        for number, day in enumerate(receipts, 1001):
            store = self.word(self.words.stores)
            size = len(self.products) if day in (days[0], days[-1]) else random.geometric(0.6)
            monday = day - pd.Timedelta(days=day.weekday())
            for product in random.permutation(self.products)[:size].tolist():
                lines.append((day, monday, number, store, product, 1 + random.poisson(beyond_one)))
        return pd.DataFrame(lines, columns=["day", "week", "receipt", "store", "product", "units"])


def by_product(sales: pd.DataFrame) -> dict[str, float]:
    return sales.groupby("product")["units"].sum().to_dict()


def rows_of(table: pd.DataFrame) -> list[list[Any]]:
    return table.to_numpy(object).tolist()
