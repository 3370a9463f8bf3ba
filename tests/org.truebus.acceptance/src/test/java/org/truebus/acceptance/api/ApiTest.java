package org.truebus.acceptance.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.osgi.framework.BundleException;
import org.truebus.acceptance.Shared;

/** Holds the public API to its baseline. {@code -Dtruebus.api.update} records what was added. */
public class ApiTest {
  private static final Path BASELINE = Shared.project("releng/checks/api-baseline.txt");

  @Test
  void nothingThatWasReleasedIsBroken() throws IOException, BundleException {
    SortedSet<String> current = Api.describe();
    boolean update = System.getProperty("truebus.api.update") != null;
    if (!update || Files.exists(BASELINE)) {
      assertThat(Signatures.breaks(new TreeSet<>(Files.readAllLines(BASELINE)), current)).isEmpty();
    }
    if (update) {
      Files.write(BASELINE, current);
    }
  }

  /** A released interface. */
  public interface Released {
    int size();
  }

  /** Its successor, with a method that implementers need not supply. */
  public interface WithDefault {
    int size();

    default void clear() {
      // Nothing to clear.
    }
  }

  /** Its successor, with a method that implementers lack. */
  public interface WithAbstract {
    int size();

    void clear();
  }

  /** Its successor, with another return type. */
  public interface WithLong {
    long size();
  }

  private static List<String> breaks(Class<?> successor, boolean open) {
    Set<String> after =
        Signatures.of(successor, open).stream()
            .map(line -> line.replace(successor.getName(), Released.class.getName()))
            .collect(Collectors.toSet());
    return Signatures.breaks(Signatures.of(Released.class, open), after);
  }

  @Test
  void additionsThatAskNothingOfUsersAreAllowed() {
    assertThat(breaks(WithDefault.class, true)).isEmpty();
    assertThat(breaks(WithAbstract.class, false)).isEmpty();
  }

  @Test
  void changedSignaturesAndNewDutiesAreBreaks() {
    assertThat(breaks(WithAbstract.class, true)).singleElement().asString().contains("clear()");
    assertThat(breaks(WithLong.class, false)).singleElement().asString().contains("int size()");
  }
}
