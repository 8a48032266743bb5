"""Write the workbooks of the tests with real producers. Needs pandas, odfpy, openpyxl and XlsxWriter."""

from pathlib import Path

import openpyxl
import pandas as pd
import xlsxwriter

FOLDER = Path(__file__).parent / "workbooks"
GLAZED = [412, 455, 471, 498, 510, 523, 541, 566]
POLISHED = [612, 655, 701, 688, 730, 723, 741, 796]


def write_with_pandas(engine: str, suffix: str) -> None:
    """A sheet for each material, and an index whose labels are merged."""
    with pd.ExcelWriter(FOLDER / f"sheets-{engine}.{suffix}", engine=engine) as book:
        pd.DataFrame({"Note": ["four-point bending"]}).to_excel(book, sheet_name="About", index=False)
        pd.DataFrame({"Strength (MPa)": GLAZED}).to_excel(book, sheet_name="glazed")
        pd.DataFrame({"Strength (MPa)": POLISHED}).to_excel(book, sheet_name="polished")
    index = pd.MultiIndex.from_product([["glazed", "polished"], range(1, 9)], names=["Finish", "Bar"])
    table = pd.DataFrame({"Strength (MPa)": GLAZED + POLISHED}, index=index)
    table.to_excel(FOLDER / f"merged-{engine}.{suffix}", engine=engine)


def write_merged_values() -> None:
    """Two rows of measurements for each specimen, under headings merged with the row of units."""
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Specimen", "Strength", "Width"])
    sheet.append([None, "MPa", "mm"])
    sheet.merge_cells("A1:A2")
    for i, strength in enumerate(GLAZED):
        sheet.append([f"A{i}", strength, 4.01])
        sheet.append([None, None, 3.99])
        for column in "AB":
            sheet.merge_cells(f"{column}{3 + 2 * i}:{column}{4 + 2 * i}")
    book.save(FOLDER / "merged-values.xlsx")


def write_two_level_header() -> None:
    """Each material over its force and its stress, with means that were never computed below."""
    with xlsxwriter.Workbook(FOLDER / "two-levels.xlsx") as book:
        sheet = book.add_worksheet()
        for first, name, values in ((0, "glazed", GLAZED), (2, "polished", POLISHED)):
            sheet.merge_range(0, first, 0, first + 1, name)
            sheet.write_column(1, first, ["F (N)"] + [5 * x for x in values])
            sheet.write_column(1, first + 1, ["Stress (MPa)", *values])
        sheet.write_row(10, 0, [f"=AVERAGE({c}3:{c}10)" for c in "ABCD"])


def write_mixed_units() -> None:
    with pd.ExcelWriter(FOLDER / "sheets-units.xlsx", engine="openpyxl") as book:
        pd.DataFrame({"Strength (MPa)": GLAZED}).to_excel(book, sheet_name="a", index=False)
        pd.DataFrame({"Strength (GPa)": [x / 1000 for x in POLISHED]}).to_excel(
            book, sheet_name="b", index=False
        )


if __name__ == "__main__":
    write_with_pandas("openpyxl", "xlsx")
    write_with_pandas("xlsxwriter", "xlsx")
    write_with_pandas("odf", "ods")
    write_merged_values()
    write_two_level_header()
    write_mixed_units()
