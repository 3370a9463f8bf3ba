package org.truebus.audit.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.truebus.audit.internal.calibration.Quantity;
import org.truebus.audit.internal.calibration.Tuning;
import org.truebus.audit.internal.diagnosis.Audit;
import org.truebus.audit.internal.diagnosis.MeterRows;
import org.truebus.core.plugin.RefusalException;
import org.truebus.io.Adjustment;
import org.truebus.io.Channel;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.model.Transformer;
import org.truebus.study.Request;
import org.truebus.study.Study;

/** Writes the meter file and the network with an audit's changes, and all else as it was. */
final class TunedFiles {
  static final Study.FileOption METERS =
      Study.FileOption.output(
          "tuned-meters",
          "Write the meter file with its multipliers, corrections and sigmas tuned, as CSV");
  static final Study.FileOption NETWORK =
      Study.FileOption.output(
          "tuned-network",
          "Write the network with its impedances and ratios tuned, in the format of its ending");

  private final Request request;
  private final Optional<Path> meterFile;

  /** Refuses at once what could not be written at the end. */
  TunedFiles(Request request) throws IOException {
    this.request = request;
    meterFile = Optional.ofNullable(request.files().get(Request.METERS));
    Optional<Path> meters = request.file(METERS);
    if (meters.isPresent() && meterFile.isEmpty()) {
      throw new RefusalException(
          "there is no meter file to tune; the network's own meters are tuned in the file of --tuned-network");
    }
    if (meters.isPresent() && meters.get().toString().matches("(?i).*\\.xls[xm]?")) {
      throw new RefusalException(
          meters.get() + ": the tuned meter file is CSV; give it that ending");
    }
    if (request.file(NETWORK).isPresent()) {
      request.network();
      request.truebus().requireWriter(request.file(NETWORK).get());
    }
  }

  /** Writes the files that were asked for, and returns a sentence on them. */
  List<String> write(Audit audit, MeterRows rows) throws IOException {
    Map<String, Adjustment> adjustments = rows.adjustments(audit);
    if (request.file(NETWORK).isPresent()) {
      Network network = request.network();
      tune(network, audit.tuning());
      if (meterFile.isEmpty()) {
        tune(network, adjustments);
      }
      request.truebus().write(network, request.file(NETWORK).get());
    }
    if (request.file(METERS).isPresent()) {
      // The file's flaws have been warned of.
      request
          .truebus()
          .withWarnings(warning -> {})
          .writeAdjusted(
              meterFile.orElseThrow(), request.grid(), adjustments, request.file(METERS).get());
    }
    List<String> files =
        Stream.of(METERS, NETWORK)
            .flatMap(option -> request.file(option).stream())
            .map(Path::toString)
            .toList();
    return files.isEmpty() ? List.of() : List.of("Wrote " + String.join(" and ", files) + ".");
  }

  private static void tune(Network network, Tuning tuning) {
    for (int k = 0; k < network.getBranches().size(); k++) {
      if (network.getBranches().get(k) instanceof ImpedanceBranch branch) {
        branch.setR(branch.getR() * (1 + tuning.error(Quantity.RESISTANCE, k)));
        branch.setX(branch.getX() * (1 + tuning.error(Quantity.REACTANCE, k)));
        double charging = 1 + tuning.error(Quantity.CHARGING, k);
        branch.setB(branch.getB() * charging);
        branch.setBFrom(branch.getBFrom() * charging);
        branch.setBTo(branch.getBTo() * charging);
      }
      if (network.getBranches().get(k) instanceof Transformer transformer) {
        double offset = tuning.error(Quantity.TAP, k);
        transformer.setRatio(transformer.getRatio() + offset);
        transformer.getTapTable().forEach(step -> step.setRatio(step.getRatio() + offset));
      }
    }
  }

  private static void tune(Network network, Map<String, Adjustment> adjustments) {
    for (org.truebus.model.Meter meter : network.getMeters()) {
      Adjustment adjustment = adjustments.getOrDefault(meter.getId(), Adjustment.NONE);
      Channel channel =
          adjustment.of(new Channel(meter.getMultiplier(), meter.getCorrection(), "", ""));
      meter.setMultiplier(channel.multiplier());
      meter.setCorrection(channel.correction());
      if (meter.getSigma() > 0) {
        meter.setSigma(meter.getSigma() * adjustment.sigmaFactor());
      }
      meter.setPercentOfReading(meter.getPercentOfReading() * adjustment.sigmaFactor());
      meter.setPercentOfScale(meter.getPercentOfScale() * adjustment.sigmaFactor());
    }
    network
        .getIndications()
        .forEach(
            point ->
                point.setCorrection(
                    point.getCorrection()
                        + adjustments.getOrDefault(point.getId(), Adjustment.NONE).correction()));
  }
}
