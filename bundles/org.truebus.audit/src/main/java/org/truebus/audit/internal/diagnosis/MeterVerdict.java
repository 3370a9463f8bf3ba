package org.truebus.audit.internal.diagnosis;

import java.util.List;
import org.truebus.core.meter.Meter;
import org.truebus.io.Adjustment;

/**
 * The diagnosis of one meter.
 *
 * @param confidence the probability of the diagnosis; NaN for an unchecked meter
 * @param evidence in a sentence or two
 * @param rivals the other faults that would explain the readings about as well
 * @param adjustment what the tuned meter file does to it
 */
public record MeterVerdict(
    int index,
    Meter meter,
    Diagnosis diagnosis,
    double confidence,
    String evidence,
    List<String> rivals,
    Adjustment adjustment) {

  MeterVerdict unadjusted() {
    return new MeterVerdict(index, meter, diagnosis, confidence, evidence, rivals, Adjustment.NONE);
  }
}
