import { expect } from 'vitest';
import { folderWith, succeeded } from './command.js';
import { odslInProcess } from './in-process.js';

const SCRIPT = `
  P = Object()
  P.hours = TimeSeries("2024-10-26T23:00:00Z", "HOURLY", [0.1 + 0.2, NaN, -1e-300, 4])
  P.hours.timezone = "Europe/Berlin"
  P.hours.currency = "EUR"
  P.hours.units = "MWH"
  P.hours.desk = "Power"
  P.hours[3].status = "Failed"
  P.days = TimeSeries("2024-10-25", "BUSINESS", [7, 8, NaN])
  save P
  O = Object()
  O.text = TimeSeries("2024-01-01", "DAILY", ["=1+1", "2024M11", "_x0041_", "<b>&", "007"])
  O.mixed = TimeSeries("2024-01-01", "DAILY", [1, "2", true, "", Infinity])
  O.flags = TimeSeries("2024-01-01", "MONTHLY", [true, false])
  O.sparse = TimeSeries("SPARSE").add("2024-01-01T10:00:00.123", 1).add("2024-03-01T00:00:00", NaN).add("2024-03-02T00:00:00", 2)
  O.curve = Curve(CurveDate("2024-10-15", "#REOMB")).add("M01", 1 / 3).add("2025Q02", 40)
  O.curve.currency = "EUR"
  save O
  create_schedule s
  append s 2.5 0 1700000000000000001`;

/** A store with data of every kind that can be exported, and a way to run commands on it. */
export function stored() {
  const cwd = folderWith();
  expect(odslInProcess(['run', '-'], { cwd, input: SCRIPT })).toEqual(succeeded(''));
  return { cwd, odsl: (line: string, input = '') => odslInProcess(line.split(' '), { cwd, input }) };
}
