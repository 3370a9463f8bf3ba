package org.truebus.study;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.truebus.core.plugin.Option;
import org.truebus.core.plugin.PluginException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.core.plugin.Settings;
import org.truebus.engine.Plugin;
import org.truebus.engine.run.EstimateOptions;
import org.truebus.study.Study.FileOption;
import org.truebus.study.Study.Meters;

/** A study as its users meet it: with its name, all that it takes, and a guard around its run. */
public final class InstalledStudy {
  /** Options that the command of every study has. */
  private static final Set<String> RESERVED =
      Set.of(
          "help",
          "json",
          "report",
          "spark",
          "network",
          "format",
          "format-option",
          "encoding",
          "decimal",
          "date-order",
          "sheet",
          "quality-words",
          "quality-codes");

  private static final List<FileOption> MEASUREMENT_FILES =
      List.of(
          FileOption.input(Request.METERS, "The meter file, with one scan or a series"),
          FileOption.input(
              Request.READINGS,
              "A historian's export of the readings, or the service's history; the meter file then only lists the meters"));

  private final String id;
  private final String title;
  private final String description;
  private final Study study;
  private final Meters meters;
  private final boolean estimates;
  private final boolean distributed;
  private final List<Option<?>> options = new ArrayList<>();
  private final List<FileOption> files = new ArrayList<>();

  /**
   * Asks a study what it takes.
   *
   * @throws PluginException if it fails to say, or uses a key that is taken
   */
  public InstalledStudy(String id, String title, String description, Study study) {
    this.id = id;
    this.title = title;
    this.description = description;
    this.study = study;
    try {
      meters = Objects.requireNonNull(study.meters(), "meters() is null");
      estimates = study.takesEstimateOptions();
      distributed = study.isDistributed();
      options.addAll(List.copyOf(study.options()));
      files.addAll(List.copyOf(study.files()));
    } catch (RuntimeException | LinkageError e) {
      throw new PluginException(id, "cannot describe itself", e);
    }
    if (takesSeries()) {
      files.addAll(0, MEASUREMENT_FILES);
      options.addAll(MeasurementFiles.OPTIONS);
      if (MeasurementFiles.RANGE.stream()
          .noneMatch(limit -> keys().anyMatch(limit.key()::equals))) {
        options.addAll(MeasurementFiles.RANGE);
      }
    }
    if (estimates) {
      options.addAll(EstimateOptions.options());
    }
    if (distributed && !options.contains(Workers.THREADS)) {
      options.add(Workers.THREADS);
    }
    requireFreeKeys();
  }

  /**
   * Loads a plug-in.
   *
   * @throws PluginException if it is broken
   */
  public static InstalledStudy of(Plugin<Study> plugin) {
    return new InstalledStudy(plugin.id(), plugin.name(), plugin.description(), plugin.create());
  }

  private Stream<String> keys() {
    return Stream.concat(options.stream().map(Option::key), files.stream().map(FileOption::key));
  }

  private void requireFreeKeys() {
    Set<String> taken = new HashSet<>(RESERVED);
    if (files.stream()
        .noneMatch(file -> file.key().equals("out") && file.kind() == FileOption.Kind.FOLDER)) {
      taken.add("out");
    }
    for (String key : keys().toList()) {
      if (!String.valueOf(key).matches("\\w[\\w.-]*")) {
        throw new PluginException(id, "has an option '" + key + "', which cannot follow --");
      }
      if (!taken.add(key)) {
        throw new PluginException(id, "has an option '" + key + "', whose name is already taken");
      }
    }
  }

  /** The name of its command. */
  public String id() {
    return id;
  }

  /** Its name in menus and headings. */
  public String title() {
    return title;
  }

  /** The question that it answers, in a sentence. */
  public String description() {
    return description;
  }

  /** Its own options, then those that come with its series, its estimates and its threads. */
  public List<Option<?>> options() {
    return List.copyOf(options);
  }

  /** {@link Request#METERS} and {@link Request#READINGS} if it takes a series, then its own. */
  public List<FileOption> files() {
    return List.copyOf(files);
  }

  public Meters meters() {
    return meters;
  }

  public boolean takesSeries() {
    return meters == Meters.SERIES || meters == Meters.OPTIONAL_SERIES;
  }

  public boolean takesEstimateOptions() {
    return estimates;
  }

  public boolean isDistributed() {
    return distributed;
  }

  /** See {@link Study#withCurves}. */
  public Settings withCurves(Settings settings) {
    return study.withCurves(settings);
  }

  /**
   * Checks the options and the names of the files, and runs the study.
   *
   * @throws RefusalException if the request does not suit it
   * @throws IOException if a file is faulty
   * @throws PluginException if the study fails
   * @throws CancellationException if it was cancelled
   */
  public StudyResult run(Request request, Progress progress) throws IOException {
    options.forEach(request::get);
    FileChecks.require(files, request.files());
    Request complete = withMeasurements(request);
    progress.check();
    StudyResult result;
    try {
      result = study.run(complete, progress);
    } catch (RefusalException | PluginException | CancellationException e) {
      throw e;
    } catch (UncheckedIOException e) {
      throw e.getCause();
    } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError e) {
      throw new PluginException(id, "failed", e);
    }
    if (result == null) {
      throw new PluginException(id, "returned null");
    }
    return result;
  }

  private Request withMeasurements(Request request) {
    if (!takesSeries() || request.measurements().isPresent()) {
      return request;
    }
    Measurements inFiles = new MeasurementFiles(request, options);
    boolean named = MEASUREMENT_FILES.stream().anyMatch(file -> request.file(file).isPresent());
    return named || meters == Meters.SERIES ? request.withMeasurements(inFiles) : request;
  }
}
