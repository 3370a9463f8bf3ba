#!/bin/sh
# Stuart, chapter XII: every reactance 10% too high in the estimator's model of Iowa Power and Light.
# The thesis's tables also have the ratio of transformer 64 inverted. Further options are passed on.
set -eu
examples=$(dirname -- "$0")/..
exec "$examples/../truebus" sensitivity "$examples/ipalco58.m" "$examples/ipalco58-meters.csv" \
  --scale-x 1.1 --move-taps 64=-0.5991 --trials 2000 --report stuart.html "$@"
