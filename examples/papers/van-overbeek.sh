#!/bin/sh
# Van Overbeek: his methods A, B and C beside least squares, through a steady load, a ramp of 10% in
# ten minutes, and a steady load again. Further options are passed on to the comparison.
set -eu
examples=$(dirname -- "$0")/..
"$examples/../truebus" simulate "$examples/ten_bus.m" --scans 180 --ramp 0:1,600:1,1200:1.1 \
  --dispatch economic --bias 0.5 --out van-overbeek-series >&2
exec "$examples/../truebus" compare "$examples/ten_bus.m" van-overbeek-series/meters.csv \
  --truth van-overbeek-series/truth.csv --estimators wls,tracking,sequential,line-flow \
  --report van-overbeek.html "$@"
