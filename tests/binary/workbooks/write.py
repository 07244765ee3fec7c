"""Writes the workbooks beside this file, and the sample, with the libraries that people use for that.

Run it from the project's root, with openpyxl and XlsxWriter installed.
"""

import datetime

import openpyxl
import xlsxwriter

HERE = "tests/binary/workbooks/"

# A list of staff as an office keeps it. XlsxWriter shares its strings, as Excel does.
book = xlsxwriter.Workbook("examples/formats/staff.xlsx")
book.set_properties({"created": datetime.datetime(2026, 1, 1)})
sheet = book.add_worksheet("Staff")
bold, number = book.add_format({"bold": True}), book.add_format({"num_format": "0000"})
sheet.merge_range("A1:E1", "Harbour Books: who reports to whom", bold)
sheet.write_row("A3", ["Staff No", "Name", "Title", "Reports To", "Assistant"], bold)
staff = [
    (1, "Mira Okafor", "Managing Director", None),
    (2, "Jon Aldous", "Executive Assistant", 1),
    (3, "Sana Qureshi", "Publisher", 1),
    (4, "Tomás Reyes", "Head of Sales", 1),
    (5, "Ingrid Holm", "Head of Finance", 1),
    (6, "Wen Li", "Editor, Fiction", 3),
    (7, "Paul Marchetti", "Editor, Science", 3),
    (8, "Noor Haddad", "Designer", 3),
    (9, "Kofi Mensah", "Export Sales", 4),
    (10, "Ella Brandt", "Marketing", 4),
    (11, "Yuki Mori", "Accountant", 5),
]
for row, (id, name, title, manager) in enumerate(staff, 3):
    sheet.write(row, 0, id, number)
    sheet.write_row(row, 1, [name, title])
    sheet.write(row, 3, manager)
sheet.write("E5", True)
sheet.set_column("A:E", 20)
book.close()

book = xlsxwriter.Workbook(HERE + "cells.xlsx", {"date_1904": True})
sheet = book.add_worksheet("Cells")
sheet.write_row("C2", ["Id", "Parent\nId", "Label"])
sheet.write_column("C3", ["r", "a", "b", "c", "d", "e"])
sheet.write_column("D4", ["r"] * 5)
sheet.write_rich_string("E3", "R ", book.add_format({"bold": True}), '& "D",', "\nboth")
sheet.write_datetime("E4", datetime.date(2024, 2, 29), book.add_format({"num_format": "d mmm yyyy"}))
sheet.write("E5", 0.256, book.add_format({"num_format": 10}))
sheet.write_formula("E6", '=UPPER("sum")', None, "SUM")
sheet.write("E7", 0.1 + 0.2)
sheet.write("E8", "_x0041_")
sheet = book.add_worksheet("Places")
sheet.write_row("A1", ["name", "x", "y"])
for row, (name, x, y) in enumerate([("a", 10.25, 1234.5), ("b", 200.75, 1300)], 1):
    sheet.write(row, 0, name)
    sheet.write_row(row, 1, [x, y], book.add_format({"num_format": "$#,##0"}))
sheet = book.add_worksheet("Faults")
sheet.write_row("A1", ["id", "parent", "label"])
sheet.write_row("A2", ["a", None, "two\nlines"])
sheet.write_row("A7", ["a", None, "again"])
sheet = book.add_worksheet("Gap")
sheet.write_row("A3", ["id", "parent"])
sheet.write_row("A5", [None, "a"])
book.close()

book = openpyxl.Workbook()
book.active.title = "Read me"
book.active["A1"] = "The units are on the next sheet."
hidden = book.create_sheet("Old")
hidden.append(["id", "parent"])
hidden.append(["old", None])
hidden.sheet_state = "hidden"
sheet = book.create_sheet("Units")
sheet["A1"] = "Units in 2026"
sheet.merge_cells("A1:C1")
for row in [
    ["Division", "Department", "Team"],
    ["Product", "Design", "Research"],
    [None, None, "Brand"],
    [None, "Quality", None],
    ["Sales", "Europe", "Research"],
    ["Legal", None, None, "=1+1"],
]:
    sheet.append(row)
for cells in ["A3:A5", "B3:B4", "A7:C7"]:
    sheet.merge_cells(cells)
book.save(HERE + "units.xlsx")
