"""Reads fleetbound's JSON, as far as the keys below: places are rows, and times are numbers."""

import json
import math
from typing import Any

import numpy as np

from benchmarks.case import Objective
from benchmarks.rules.problem import (
    ALWAYS,
    Break,
    Job,
    Kind,
    Load,
    Problem,
    Reload,
    Task,
    Vehicle,
    Window,
)

Object = dict[str, Any]

TOP_KEYS = {"unit", "costs", "stops", "shipments", "vehicles", "objective"}
TASK_KEYS = {"at", "service", "windows"}
JOB_KEYS = {"name", "skills", "vehicles", "optional", "priority", "prize"}
STOP_KEYS = JOB_KEYS | TASK_KEYS | {"demand", "pickup", "release", "after", "group"}
SHIPMENT_KEYS = JOB_KEYS | {"amount", "pickup", "delivery"}
VEHICLE_KEYS = {"name", "count", "start", "end", "capacity", "hours", "max_duration", "skills"}
VEHICLE_KEYS |= {"breaks", "reload", "fixed_cost", "rates", "min_stops", "stays_if_idle"}
# In any other, the costs would not be the times.
TIME_UNITS = (None, "seconds", "minutes", "hours")


def parse(text: str) -> Problem:
    try:
        return _problem(_only(json.loads(text), TOP_KEYS))
    except KeyError as error:
        raise ValueError(f"the key {error} is missing") from error
    except (AttributeError, TypeError) as error:
        raise ValueError(f"a value has a form that is not supported: {error}") from error


def _problem(top: Object) -> Problem:
    if top.get("unit") not in TIME_UNITS:
        raise ValueError(f"the unit {top['unit']} is not supported")
    if not top.keys() & {"stops", "shipments"}:
        raise ValueError("there are neither stops nor shipments")
    costs = np.array(top["costs"], dtype=float)
    costs[np.isnan(costs)] = math.inf
    np.fill_diagonal(costs, 0)
    jobs = (*map(_stop, top.get("stops", ())), *map(_shipment, top.get("shipments", ())))
    fleet = tuple(it for own in top["vehicles"] for it in [_vehicle(own)] * own.get("count", 1))
    if len({job.name for job in jobs}) < len(jobs):
        raise ValueError("a name is used twice")
    if strangers := {it for job in jobs for it in job.vehicles or ()} - {it.name for it in fleet}:
        raise ValueError(f"there is no vehicle {min(strangers)}")
    objective = Objective(top.get("objective", "total"))
    return Problem(costs, jobs, fleet, objective=objective, named=True)


def _stop(stop: Object) -> Job:
    _only(stop, STOP_KEYS)
    return _job(
        stop,
        (_task(Kind.STOP, stop),),
        demand=_load(stop, "demand"),
        pickup=_load(stop, "pickup"),
        release=float(stop.get("release", 0)),
        after=tuple(stop.get("after", ())),
        group=stop.get("group"),
    )


def _shipment(shipment: Object) -> Job:
    _only(shipment, SHIPMENT_KEYS)
    ends = (Kind.PICKUP, Kind.DELIVERY)
    tasks = tuple(_task(kind, _only(shipment[kind], TASK_KEYS)) for kind in ends)
    return _job(shipment, tasks, amount=_load(shipment, "amount"))


def _job(job: Object, tasks: tuple[Task, ...], **fields: Any) -> Job:
    return Job(
        job["name"],
        tasks,
        skills=frozenset(job.get("skills", ())),
        vehicles=frozenset(job["vehicles"]) if "vehicles" in job else None,
        optional=job.get("optional", False),
        priority=job.get("priority", 0),
        prize=job.get("prize"),
        **fields,
    )


def _task(kind: Kind, task: Object) -> Task:
    return Task(kind, _row(task["at"]), float(task.get("service", 0)), _windows(task))


def _vehicle(vehicle: Object) -> Vehicle:
    _only(vehicle, VEHICLE_KEYS)
    start = _row(vehicle.get("start", 0))
    rates = _only(vehicle.get("rates", {}), {"cost", "service"})
    breaks = (_only(it, {"duration", "windows"}) for it in vehicle.get("breaks", ()))
    return Vehicle(
        vehicle["name"],
        start,
        _row(vehicle.get("end", start)),
        capacity=_load(vehicle, "capacity"),
        hours=_window(vehicle.get("hours", ALWAYS)),
        max_duration=float(vehicle.get("max_duration", math.inf)),
        skills=frozenset(vehicle.get("skills", ())),
        breaks=tuple(Break(float(it["duration"]), _windows(it)) for it in breaks),
        reload=_reload(vehicle["reload"], start) if "reload" in vehicle else None,
        fixed_cost=vehicle.get("fixed_cost", 0),
        cost_rate=rates.get("cost", 1),
        service_rate=rates.get("service", 1),
        min_stops=vehicle.get("min_stops", 0),
        stays_if_idle=vehicle.get("stays_if_idle", False),
    )


def _reload(reload: Object, start: int) -> Reload:
    _only(reload, {"at", "service", "most"})
    places = tuple(map(_row, reload.get("at", [start])))
    return Reload(places, float(reload.get("service", 0)), reload.get("most"))


def _only(entries: Object, known: set[str]) -> Object:
    if unknown := entries.keys() - known:
        raise ValueError(f"{min(unknown)} is not supported")
    return entries


def _row(place: object) -> int:
    if type(place) is not int or place < 0:
        raise ValueError(f"the place {json.dumps(place)} is not supported: give a row")
    return place


def _load(owner: Object, key: str) -> Load:
    load = owner.get(key, [])
    return tuple(map(float, load if isinstance(load, list) else [load]))


def _windows(owner: Object) -> tuple[Window, ...]:
    return tuple(map(_window, owner.get("windows") or [ALWAYS]))


def _window(pair: list[float | None]) -> Window:
    opens, closes = pair
    return float(opens or 0), math.inf if closes is None else float(closes)
