"""Other programs read the arrays, workbooks and GPX files that fleetbound writes."""

import json
from datetime import time, timedelta
from pathlib import Path

import gpxpy
import numpy
import openpyxl


def test_numpy_reads_the_costs(fleetbound):
    Path("problem.json").write_text(json.dumps({"costs": [[0, 1 / 3], [None, 0]]}))
    fleetbound("matrix", "problem.json", "-o", "costs.npy")
    assert numpy.load("costs.npy").tolist() == [[0, 1 / 3], [numpy.inf, 0]]


def test_a_workbook_has_a_sheet_per_driver_with_names_as_text(fleetbound):
    problem = {
        "names": ["yard", "=1+1", "007"],
        "unit": "minutes",
        "costs": [[0, 12, 20], [15, 0, 99], [25, 99, 0]],
        "vehicles": [{"name": "Ann", "max_route": 30}, {"name": "=B/o"}],
    }
    Path("problem.json").write_text(json.dumps(problem))
    fleetbound("solve", "problem.json", "--depart", "8:00", "-o", "plan.xlsx")
    workbook = openpyxl.load_workbook("plan.xlsx")
    assert workbook.sheetnames == ["Ann", "=B o", "Summary"]
    heading, _, stop, end = workbook["Ann"].values
    assert heading == ("vehicle", "order", "kind", "name", "arrival", "leg", "running cost")
    assert stop[:5] == ("Ann", 1, "stop", "=1+1", time(8, 12))
    assert end[4:] == (time(8, 27), timedelta(minutes=15), timedelta(minutes=27))
    assert workbook["Ann"].column_dimensions["E"].width > len("08:12+1")
    assert workbook["=B o"]["D3"].value == "007"
    assert all(cell.data_type != "f" for sheet in workbook for row in sheet for cell in row)


def test_gpx_is_read_with_its_names_and_positions(fleetbound):
    name = "</script> & ]]> Café"
    Path("stops.csv").write_text(f"name,lat,lon\nyard,43.7,7.4\n{name},43.71,-7.42\n", "utf-8")
    fleetbound("solve", "stops.csv", "-o", "plan.gpx")
    gpx = gpxpy.parse(Path("plan.gpx").read_text("utf-8"))
    [route] = gpx.routes
    assert [point.name for point in route.points] == ["yard", name, "yard"]
    assert [(it.latitude, it.longitude) for it in gpx.waypoints] == [(43.7, 7.4), (43.71, -7.42)]
