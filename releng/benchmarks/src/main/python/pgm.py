"""pgm.py MODEL.json: for each line of input, prints the ms that one estimate by power-grid-model takes."""
import json
import sys
import time

from power_grid_model import CalculationMethod, PowerGridModel
from power_grid_model.utils import json_deserialize

with open(sys.argv[1], encoding="utf-8") as file:
    document = json.load(file)
# An estimate does not use the regulators, and older releases refuse them.
document["data"].pop("voltage_regulator", None)
document.get("attributes", {}).pop("voltage_regulator", None)
model = PowerGridModel(json_deserialize(json.dumps(document)))

for _ in sys.stdin:
    start = time.perf_counter()
    model.calculate_state_estimation(
        symmetric=True,
        error_tolerance=1e-8,
        max_iterations=50,
        calculation_method=CalculationMethod.newton_raphson,
        output_component_types=["node"],
    )
    print(1e3 * (time.perf_counter() - start), flush=True)
