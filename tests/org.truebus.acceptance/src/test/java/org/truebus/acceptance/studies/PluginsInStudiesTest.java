package org.truebus.acceptance.studies;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.truebus.acceptance.studies.Examples.TEN_BUS;
import static org.truebus.acceptance.studies.Examples.run;
import static org.truebus.acceptance.studies.Examples.withId;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.truebus.acceptance.Cli;
import org.truebus.core.meter.MeterType;
import org.truebus.core.plugin.Estimator;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugins;
import org.truebus.engine.TrueBus;
import org.truebus.study.Progress;
import org.truebus.study.Request;
import org.truebus.study.Studies;
import org.truebus.study.StudyResult;

/** Options for one plug-in among several, and a fault of one among several. */
public class PluginsInStudiesTest {
  @TempDir static Path folder;
  private static Path meters;
  private static Path truth;

  @BeforeAll
  static void simulate() {
    run("simulate", "--scans 5", TEN_BUS, "--out", folder).exits(0);
    meters = folder.resolve("meters.csv");
    truth = folder.resolve("truth.csv");
  }

  private static Cli compare(String options) {
    return run("compare", "--json " + options, TEN_BUS, meters, "--truth", truth);
  }

  private static double error(String id, String options) {
    return withId(compare(options).exits(0).json().get("estimators"), id)
        .get("estimationError")
        .asDouble();
  }

  private static JsonNode estimate(String options) {
    return run("estimate", "--json " + options, TEN_BUS, meters)
        .exits(0)
        .jsonLines()
        .get(4)
        .get("buses");
  }

  @Test
  void aKeyWithAnIdGoesToThatEstimatorAlone() {
    String both = "--estimators wls,lav --set wls.max-iterations=1";
    JsonNode scores = compare(both).exits(3).json().get("estimators");

    assertThat(withId(scores, "wls").get("unsolvedScans").asInt()).isPositive();
    assertThat(withId(scores, "lav").get("unsolvedScans").asInt()).isZero();
    assertThat(
            error(
                "kalman",
                "--estimators wls,kalman --set kalman.process-sigma=1e-5 --set process-sigma=0.1"))
        .isEqualTo(error("kalman", "--estimators kalman --set process-sigma=1e-5"))
        .isNotEqualTo(error("kalman", "--estimators kalman"));
  }

  @Test
  void everyCommandTakesSuchAKey() {
    assertThat(estimate("--estimator kalman --set kalman.process-sigma=1e-5"))
        .isEqualTo(estimate("--estimator kalman --set process-sigma=1e-5"))
        .isNotEqualTo(estimate("--estimator kalman"));
    run("sensitivity", "--set wls.max-iterations=1", TEN_BUS).exits(3);
    run("accuracy", "--trials 2 --set wls.max-iterations=1", TEN_BUS).exits(3);
    run("identification", "--trials 2 --set largest-residual.search=false", TEN_BUS).exits(0);
  }

  @Test
  void aKeyForAnotherEstimatorIsAWarningAndAMisspeltOneAnError() {
    String other = "--set kalman.process-sigma=0.1";
    assertThat(compare(other).exits(0).err()).containsOnlyOnce("kalman is not chosen");
    assertThat(run("estimate", other, TEN_BUS, meters).exits(0).err())
        .containsOnlyOnce("kalman is not chosen");
    for (String key : List.of("kalman.process", "calman.process-sigma", "wls.process-sigma")) {
      assertThat(compare("--estimators wls,kalman --set " + key + "=1").exits(2).err())
          .contains(key);
      assertThat(run("estimate", "--set " + key + "=1", TEN_BUS, meters).exits(2).err())
          .contains(key);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"process-sigma=1e-5", "kalman.process-sigma=1e-5; wls.start=cold"})
  void aDistributionsDefaultReachesOnlyThoseThatDeclareIt(String byDefault) {
    JsonNode tuned = estimate("--estimator kalman --set process-sigma=1e-5");
    JsonNode overruled = estimate("--estimator kalman --set process-sigma=0.1");
    double score = error("kalman", "--estimators kalman --set process-sigma=1e-5");
    System.setProperty("truebus.default.set", byDefault);
    try {
      assertThat(run("estimate", "--estimator lav", TEN_BUS, meters).exits(0).err()).isEmpty();
      assertThat(estimate("--estimator kalman --set search=true --bad-data largest-residual"))
          .isEqualTo(
              estimate("--estimator kalman --set process-sigma=1e-5 --bad-data largest-residual"));
      assertThat(estimate("--estimator kalman")).isEqualTo(tuned);
      assertThat(estimate("--estimator kalman --set process-sigma=0.1")).isEqualTo(overruled);
      assertThat(error("kalman", "--estimators wls,kalman")).isEqualTo(score);
      compare("--estimators wls").exits(0);
    } finally {
      System.clearProperty("truebus.default.set");
    }
  }

  /** An estimator that fails in every scan. */
  public static class Throwing implements Estimator {
    @Override
    public Set<MeterType> meterTypes() {
      return EnumSet.allOf(MeterType.class);
    }

    @Override
    public Session open(Settings settings) {
      return (problem, cancellation) -> {
        throw new IllegalStateException("no luck");
      };
    }
  }

  /** One that fails before its first. */
  public static final class Stillborn extends Throwing {
    @Override
    public Session open(Settings settings) {
      throw new IllegalStateException("no luck");
    }
  }

  private static JsonNode study(String id, String estimators, String faulty, Path plugin)
      throws IOException {
    Files.writeString(
        plugin.resolve("plugin.xml"),
        """
        <plugin><extension point="org.truebus.engine.estimators">
          <estimator id="faulty" class="%s$%s"/>
        </extension></plugin>
        """
            .formatted(PluginsInStudiesTest.class.getName(), faulty));
    URL[] path = {plugin.toUri().toURL()};
    try (URLClassLoader loader =
        new URLClassLoader(path, PluginsInStudiesTest.class.getClassLoader())) {
      TrueBus truebus = new TrueBus().withPlugins(Plugins.of(loader));
      Settings settings = new Settings(Map.of("estimators", estimators, "trials", "4"));
      Request request =
          Request.of(truebus, truebus.readGrid(TEN_BUS), List.of(), settings)
              .withFiles(Map.of(Request.METERS, meters, "truth", truth));
      StudyResult result = Studies.named(id).run(request, Progress.NONE);
      assertThat(result.document().complete()).isEqualTo(!estimators.contains("faulty"));
      ByteArrayOutputStream json = new ByteArrayOutputStream();
      result.writeJson(json);
      return new ObjectMapper().readTree(json.toByteArray());
    }
  }

  @ParameterizedTest
  @CsvSource({
    "compare, estimationError, Throwing", "compare, estimationError, Stillborn",
        "compare, estimationError, Missing",
    "accuracy, cdqiP, Throwing", "accuracy, cdqiP, Stillborn", "accuracy, cdqiP, Missing"
  })
  void anEstimatorThatFailsLeavesTheOthersTheirScores(
      String id, String score, String faulty, @TempDir Path plugin) throws IOException {
    JsonNode result = study(id, "faulty,wls", faulty, plugin);

    assertThat(result.at("/estimators/1/" + score).asDouble())
        .isPositive()
        .isEqualTo(study(id, "wls", faulty, plugin).at("/estimators/0/" + score).asDouble());
    assertThat(result.at("/estimators/0/failure").asText()).startsWith("plug-in 'faulty'");
    assertThat(result.get("verdict").toString()).contains("plug-in 'faulty'");
    assertThatThrownBy(() -> study(id, "faulty", faulty, plugin))
        .isInstanceOf(PluginException.class);
  }
}
