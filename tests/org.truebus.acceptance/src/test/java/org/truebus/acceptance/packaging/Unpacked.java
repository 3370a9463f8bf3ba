package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;

/** A distribution and a separate working folder, both with spaces in their paths. */
record Unpacked(Path home, Path work) {
  static final String COMMAND_LINE = "releng/cli/target/truebus-cli-1.0.0.tar.gz";
  static final String WORKBENCH =
      "releng/workbench/target/truebus-workbench-1.0.0-linux-x86_64.tar.gz";

  static Unpacked of(String archive, Path temporary) throws IOException {
    Path programs = Files.createDirectory(temporary.resolve("my programs, 100%"));
    Product.tool("tar", programs).run("-xzf", Shared.project(archive)).exits(0);
    return new Unpacked(
        programs.resolve("truebus"), Files.createDirectory(temporary.resolve("my work")));
  }

  Product product() {
    return Product.at(home.resolve("truebus"), work);
  }

  Cli run(Object... arguments) {
    return product().run(arguments);
  }

  /** The main job. */
  Cli estimate(Object... options) {
    Path examples = home.resolve("examples");
    Stream<Object> job =
        Stream.of(
            "estimate", examples.resolve("ipalco58.m"), examples.resolve("ipalco58-meters.csv"));
    return run(Stream.concat(job, Stream.of(options)).toArray());
  }

  /** The ids in one list of {@code plugins --json}. */
  List<String> ids(String kind) {
    return StreamSupport.stream(
            run("plugins", "--json").exits(0).json().get(kind).spliterator(), false)
        .map(plugin -> plugin.get("id").asText())
        .toList();
  }

  /** Runs {@code mvn package} on a project, and requires that it ran tests. */
  void build(Path project, String... options) {
    Object[] arguments =
        Stream.concat(Stream.of("-B", "-ntp", "package", "-DfailIfNoTests"), Stream.of(options))
            .toArray();
    Cli run = Product.maven(project).run(arguments);
    assertThat(run.exitCode()).as(run.out()).isZero();
  }
}
