package org.truebus.format.meters.internal;

import java.util.Locale;

/** The columns of a meter file. Those from {@link #VALUE} on hold numbers. */
enum Column {
  ID,
  TYPE,
  BUS,
  BRANCH,
  TO,
  CIRCUIT,
  EQUIPMENT,
  QUALITY,
  DEVICE,
  ADDRESS,
  UNIT,
  VALUE,
  SIGMA,
  PERCENT_OF_READING,
  PERCENT_OF_SCALE,
  FULL_SCALE,
  BIAS_SIGMA,
  MULTIPLIER,
  CORRECTION,
  MIN,
  MAX;

  final String title = name().toLowerCase(Locale.ROOT);
}
