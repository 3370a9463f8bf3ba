"""Splits a day into its even and odd scans, and scores an audit against the day's truth. See ./audit."""
import json
import sys
from itertools import groupby
from pathlib import Path

MISCALIBRATED = {'reversed', 'scaled', 'biased', 'frozen'}


def split(folder):
    """A status or tap is reported only when it changes, so each half gets those of the scan that it skips."""
    header, *rows = (row.split(',') for row in (folder / 'readings.csv').read_text().splitlines())
    halves, points = ([header], [header]), {}
    for number, (time, scan) in enumerate(groupby(rows, lambda row: row[1])):
        readings = []
        for tag, _, value, quality in scan:
            if tag.startswith(('CB', 'TAP', 'BANK')):
                points[tag] = value
            else:
                readings.append([tag, time, value, quality])
        halves[number % 2].extend(readings + [[tag, time, value, 'Good'] for tag, value in points.items()])
    for name, half in zip(('even', 'odd'), halves):
        (folder / f'{name}.csv').write_text(''.join(','.join(row) + '\n' for row in half))


def score(folder, tested):
    truth = json.loads((folder / 'truth.json').read_text())
    found = {meter['id']: meter['diagnosis'] for meter in json.loads((folder / 'audit.json').read_text())['meters']}
    missed = [f'{meter} is {fault}, not {found[meter]}' for meter, fault in truth['chronic'].items()
              if found[meter] != fault and {found[meter], fault} != {'scaled', 'biased'}]
    healthy = {meter: diagnosis for meter, diagnosis in found.items() if meter not in truth['chronic']}
    accused = [meter for meter, diagnosis in healthy.items() if diagnosis in MISCALIBRATED]
    restless = sum(diagnosis in ('noisy', 'intermittent') for diagnosis in healthy.values())
    print(f'  right diagnoses: {len(truth["chronic"]) - len(missed)} of {len(truth["chronic"])}', *missed, sep='; ')
    print(f'  healthy meters called reversed, scaled, biased or frozen: {len(accused)}', *accused)
    print(f'  called noisy or intermittent: {restless}')
    scans = truth['scans'][1::2] if tested == 'odd' else truth['scans']
    results = [json.loads(line) for line in (folder / 'results.jsonl').open()]
    assert len(results) == len(scans), f'{len(results)} results for {len(scans)} scans'
    blamed = sum(len(set(result['badMeters']) - set(scan['excused'])) for scan, result in zip(scans, results))
    passed = sum(bool(result['chiSquare'] and result['chiSquare']['passed']) for result in results)
    print(f'  tuned: {blamed / len(scans):.3f} healthy meters blamed a scan; chi-square passes in {passed / len(scans):.1%}')


if __name__ == '__main__':
    {'split': split, 'score': score}[sys.argv[1]](Path(sys.argv[2]), *sys.argv[3:])
