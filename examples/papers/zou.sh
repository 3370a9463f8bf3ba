#!/bin/sh
# Zou, tables 3.7 and 3.13: normalized residuals against perturbed ones, at a redundancy of 2.2 and
# four sizes of error. His success rate is the column First. The column Success rate favours
# perturbation, whose single pass names one meter at most. Further options are passed on.
set -eu
examples=$(dirname -- "$0")/..
exec "$examples/../truebus" study identification "$examples/ten_bus.m" --redundancy 2.2 \
  --schemes largest-residual,perturbation,iterative-correction --set review=false --threshold 3 \
  --sweep size=4,20,40,60 --report zou.html "$@"
