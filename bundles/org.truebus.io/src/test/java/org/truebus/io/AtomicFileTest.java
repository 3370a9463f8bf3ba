package org.truebus.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AtomicFileTest {
  @TempDir Path folder;

  @Test
  void aFailureLeavesTheOldFileAndNothingElse() throws IOException {
    Path file = Files.writeString(folder.resolve("result"), "old");
    AtomicFile.Content failing =
        out -> {
          out.write(new byte[100_000]);
          throw new IOException("the disk is full");
        };
    assertThatThrownBy(() -> AtomicFile.write(file, failing)).hasMessage("the disk is full");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("result");
  }

  @Test
  void whatAKilledRunLeftIsClearedButNotWorkInProgress() throws IOException {
    Files.writeString(folder.resolve(".truebus-0123456789abcdef"), "half a result");
    Files.createDirectories(folder.resolve(".truebus-0123456789abcdef.d/half/a/project"));
    Files.writeString(folder.resolve(".truebus-notes"), "a user's");

    AtomicFile.write(
        folder.resolve("slow"),
        out -> {
          AtomicFile.write(folder.resolve("quick"), inner -> inner.write('q'));
          out.write('s');
          out.close();
        });

    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("slow", "quick", ".truebus-notes");
    assertThat(folder.resolve("slow")).hasContent("s");
  }

  @Test
  void aMissingFolderIsNamed() {
    assertThatThrownBy(() -> AtomicFile.write(folder.resolve("none/result"), out -> out.write(1)))
        .isInstanceOf(InputException.class)
        .hasMessageEndingWith("cannot be written: its folder does not exist");
  }
}
