package org.truebus.acceptance.manual;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.truebus.acceptance.Cli;
import org.truebus.acceptance.Shared;

/** The tutorial's commands print what it quotes, where a line of three dots skips any lines. */
class TutorialTest {
  @TempDir Path folder;

  private static String page() throws IOException {
    return Files.readString(Shared.project("docs/tutorial.md"));
  }

  private static List<MatchResult> matches(String regex) throws IOException {
    return Pattern.compile(regex).matcher(page()).results().toList();
  }

  @Test
  void everyCommandPrintsWhatIsQuoted() throws IOException {
    List<MatchResult> steps = matches("```sh\n\\./truebus ([^`]*)```\n\n```text\n([^`]*)```");
    assertThat(steps).isNotEmpty().hasSameSizeAs(matches("```sh"));

    for (MatchResult step : steps) {
      Cli run = Cli.run(arguments(step.group(1))).exits(0);
      assertThat(run.err()).isEmpty();
      assertThat(run.out()).as(step.group(1)).matches(quotation(step.group(2)));
    }
    assertThat(folder.resolve("day.html")).content().contains("Scans that need attention");
    assertThat(folder.resolve("day/buses.csv")).content().hasLineCount(1 + 48 * 12);
    assertThat(folder.resolve("day/violations.csv")).content().contains("overload");
  }

  @Test
  void theQuotedRowsAreInTheirFiles() throws IOException {
    List<MatchResult> excerpts = matches("`(examples/[^`]*\\.csv)`[^`]*```csv\n([^`]*)```");
    assertThat(excerpts).isNotEmpty().hasSameSizeAs(matches("```csv"));

    for (MatchResult excerpt : excerpts) {
      assertThat(Files.readAllLines(Shared.project(excerpt.group(1))))
          .containsSubsequence(excerpt.group(2).lines().toList());
    }
  }

  /** Inputs come from the checkout, and outputs go to a temporary folder. */
  private Object[] arguments(String command) {
    String[] words = command.strip().split("[\\s\\\\]+");
    Object[] arguments = new Object[words.length];
    for (int i = 0; i < words.length; i++) {
      if (words[i].startsWith("examples/")) {
        arguments[i] = Shared.project(words[i]);
      } else if (i > 0 && words[i - 1].matches("--report|--out")) {
        arguments[i] = folder.resolve(words[i]);
      } else {
        arguments[i] = words[i];
      }
    }
    return arguments;
  }

  private static String quotation(String quoted) {
    return quoted
        .lines()
        .map(line -> line.equals("...") ? "(?s:.*?)" : Pattern.quote(line) + "\\R")
        .collect(joining());
  }
}
