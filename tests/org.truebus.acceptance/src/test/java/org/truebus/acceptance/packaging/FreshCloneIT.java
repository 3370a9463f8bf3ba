package org.truebus.acceptance.packaging;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Product;
import org.truebus.acceptance.Shared;
import org.truebus.acceptance.cli.Cases;

/** What the README and the library's page promise of a clone of the committed sources. */
class FreshCloneIT {
  private static Path clone;
  private static Path work;

  @BeforeAll
  static void cloneProject(@TempDir Path temporary) throws IOException {
    assumeTrue(Files.exists(Shared.project(".git")), "the sources are not a git checkout");
    clone = temporary.resolve("my clone");
    work = Files.createDirectory(temporary.resolve("my work"));
    Product.tool("git", work).run("clone", "-q", Shared.project(".").toUri(), clone).exits(0);
  }

  private static Cli mainJob() {
    return Product.at(clone.resolve("truebus"), work).run("estimate", Cases.NETWORK, Cases.METERS);
  }

  @Test
  void twoFirstRunsAtOnceBuildOnceAndAChangeBuildsAgain() throws IOException {
    CompletableFuture<Cli> other =
        CompletableFuture.supplyAsync(FreshCloneIT::mainJob, job -> new Thread(job).start());
    List<Cli> runs = List.of(mainJob(), other.join());

    assertThat(runs)
        .allSatisfy(run -> assertThat(run.exits(0).out()).startsWith("Solved: 58 buses"));
    assertThat(runs).filteredOn(run -> run.err().contains("Building")).hasSize(1);
    assertThat(mainJob().err()).isEmpty();
    assertThat(Product.tool("git", clone).run("status", "--porcelain").out()).isEmpty();

    Path source =
        clone.resolve("bundles/org.truebus.report/src/main/java/org/truebus/report/Verdicts.java");
    Files.writeString(source, Files.readString(source).replace("\"Solved: ", "\"Done: "));
    assertThat(mainJob().exits(0).out()).startsWith("Done: 58 buses");
  }

  @Test
  void documentedProgramRunsOnTheDocumentedDependency() throws IOException {
    // The jars go to a repository of their own, so that the developer's is left as it was.
    Path cache = Path.of(System.getProperty("truebus.repository"));
    String[] repository = {
      "-Dmaven.repo.local=" + work.resolve("repository"), "-Dmaven.repo.local.tail=" + cache
    };
    Product build = Product.tool(clone.resolve("build").toString(), work);
    succeed(
        build.run(
            "-B",
            "-Dquick",
            "-pl",
            "releng/library",
            "-am",
            "install",
            repository[0],
            repository[1]));
    Path core = work.resolve("repository/org/truebus/org.truebus.core/1.0.0");
    assertThat(core.resolve("org.truebus.core-1.0.0-sources.jar")).isNotEmptyFile();
    assertThat(core.resolve("org.truebus.core-1.0.0-javadoc.jar")).isNotEmptyFile();
    Path pom =
        Files.writeString(
            work.resolve("pom.xml"),
            """
            <project>
              <modelVersion>4.0.0</modelVersion>
              <groupId>org.example</groupId><artifactId>user</artifactId><version>1</version>
              <dependencies>%s</dependencies>
            </project>
            """
                .formatted(documented("xml")));
    Path classPath = work.resolve("classpath.txt");
    String goal = "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath";
    succeed(
        build.run(
            "-B", "-f", pom, goal, "-Dmdep.outputFile=" + classPath, repository[0], repository[1]));
    Path program = Files.writeString(work.resolve("Estimate.java"), documented("java"));

    Cli run =
        Product.tool("java", work)
            .run("-cp", Files.readString(classPath), program, Cases.NETWORK, Cases.METERS);

    double vm =
        Cli.run("estimate", Cases.NETWORK, Cases.METERS, "--json")
            .json()
            .at("/buses/0/vm")
            .doubleValue();
    assertThat(run.exits(0).out()).hasLineCount(58);
    assertThat(Double.parseDouble(run.out().split(" ")[1])).isCloseTo(vm, within(1e-12));
  }

  private static void succeed(Cli maven) {
    assertThat(maven.exitCode()).as(maven.out()).isZero();
    assertThat(maven.out()).as("libraries that a POM leaves out").doesNotContain("not mapped");
  }

  private static String documented(String language) throws IOException {
    String page = Files.readString(Shared.project("docs/library.md"));
    Matcher block = Pattern.compile("```" + language + "\n(.*?)```", Pattern.DOTALL).matcher(page);
    assertThat(block.find()).isTrue();
    return block.group(1);
  }
}
