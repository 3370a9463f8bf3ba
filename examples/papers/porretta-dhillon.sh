#!/bin/sh
# Porretta and Dhillon, figure 2: the quality index of the line-flow estimator against the errors of
# instrument transformers and impedances. Further options are passed on.
set -eu
examples=$(dirname -- "$0")/..
exec "$examples/../truebus" study accuracy "$examples/ten_bus.m" --placement line-flows \
  --estimators line-flow --weights equal --sweep meter-error --sweep impedance-error \
  --report porretta-dhillon.html "$@"
