package org.truebus.acceptance.baddata;

import java.io.IOException;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.truebus.acceptance.Shared;
import org.truebus.core.grid.State;
import org.truebus.core.loadflow.LoadFlow;
import org.truebus.core.meter.Meter;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.TrueBus;
import org.truebus.engine.result.ScanResult;
import org.truebus.testkit.internal.Sample;

/** Puts samples to a registered scheme, with no search for errors of the model. */
final class Trials {
  /** The method as its paper has it, with no second look. */
  static final Settings AS_PUBLISHED = Settings.of("review", "false");

  private static final TrueBus TRUEBUS = new TrueBus();

  private Trials() {}

  /** The load flow of a public MATPOWER case. */
  static State loadFlow(String file) throws IOException {
    return LoadFlow.solve(TRUEBUS.readGrid(Shared.path("public/matpower/" + file))).state();
  }

  static ScanResult run(String scheme, Settings settings, Sample sample) {
    return TRUEBUS
        .pipeline(sample.grid(), "wls", scheme)
        .settings(settings)
        .modelErrors(false)
        .build()
        .estimate(sample.scan());
  }

  static List<String> named(ScanResult result) {
    return result.badMeters().stream().map(bad -> result.scan().meter(bad.meter()).id()).toList();
  }

  static int indexOf(Sample sample, String id) {
    return sample.scan().meters().stream().map(Meter::id).toList().indexOf(id);
  }

  /** The same readings, each with the sigma that its meter and value give it. */
  static Sample withSigmas(Sample sample, IntToDoubleFunction sigma) {
    double[] sigmas = IntStream.range(0, sample.scan().size()).mapToDouble(sigma).toArray();
    return new Sample(sample.truth(), sample.scan().withSigmas(sigmas));
  }
}
