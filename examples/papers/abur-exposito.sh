#!/bin/sh
# Abur and Gómez Expósito, example 2.2: least squares on three buses. Further options are passed on.
set -eu
examples=$(dirname -- "$0")/..
exec "$examples/../truebus" estimate "$examples/three_bus.m" "$examples/three_bus-meters.csv" \
  --report abur-exposito.html "$@"
