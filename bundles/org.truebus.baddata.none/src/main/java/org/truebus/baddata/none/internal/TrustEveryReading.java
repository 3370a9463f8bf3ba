package org.truebus.baddata.none.internal;

import java.util.Set;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.BadDataScheme;
import org.truebus.core.plugin.Identification;
import org.truebus.core.plugin.Settings;

/** The scheme that names no meter. */
public final class TrustEveryReading implements BadDataScheme {

  @Override
  public Set<MeterType> meterTypes() {
    return Set.of();
  }

  @Override
  public boolean doubtsReadings() {
    return false;
  }

  @Override
  public Session open(Settings settings) {
    return inquiry -> Identification.clean(inquiry.first());
  }
}
