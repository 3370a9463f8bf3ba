package org.truebus.workbench.internal.file;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jface.dialogs.MessageDialog;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.DirectoryDialog;
import org.eclipse.swt.widgets.FileDialog;
import org.truebus.workbench.internal.file.Formats.Kind;
import org.truebus.workbench.internal.widget.Messages;

/** The system's file dialogs, which start in the folder that was last used. */
public final class FileChooser {
  private static Optional<Path> folder = Optional.empty();

  private FileChooser() {}

  /** A file to write, and the format that was chosen for it. */
  record Target(Path file, Kind kind) {}

  /** Asks for a file of any kind. */
  public static Optional<Path> toRead(String title) {
    return open(dialog(title, SWT.OPEN));
  }

  static Optional<Path> toRead(String title, List<Kind> kinds) {
    List<Kind> filters = new ArrayList<>(kinds);
    filters.add(
        0,
        new Kind(
            "",
            "All known formats",
            kinds.stream()
                .flatMap(kind -> kind.extensions().stream())
                .flatMap(ending -> Stream.of(ending, ending.toUpperCase(Locale.ROOT)))
                .distinct()
                .toList()));
    filters.add(new Kind("", "All files", List.of()));
    FileDialog dialog = dialog(title, SWT.OPEN);
    filter(dialog, filters);
    return open(dialog);
  }

  /** Asks for the name of a file of any kind, which is not written yet. */
  public static Optional<Path> toName(String title) {
    FileDialog dialog = dialog(title, SWT.SAVE);
    dialog.setOverwrite(false);
    return open(dialog);
  }

  /** Asks before a file is replaced. */
  public static boolean mayReplace(String title, Path file) {
    return !Files.exists(file)
        || Messages.ask(
                MessageDialog.WARNING, title, file + " exists already.", "&Replace", "Cancel")
            == 0;
  }

  /** Asks for a file with an ending, which is added if the user leaves it out. */
  public static Optional<Path> toWrite(String title, String stem, String extension) {
    Kind kind = new Kind("", extension.toUpperCase(Locale.ROOT) + " files", List.of(extension));
    return toWrite(title, stem + "." + extension, List.of(kind)).map(Target::file);
  }

  /** An ending that the user types counts for more than the format chosen in the list. */
  static Optional<Target> toWrite(String title, String name, List<Kind> kinds) {
    FileDialog dialog = dialog(title, SWT.SAVE);
    filter(dialog, kinds);
    dialog.setFileName(name);
    dialog.setOverwrite(false);
    return open(dialog)
        .map(file -> target(file, kinds, Math.max(0, dialog.getFilterIndex())))
        .filter(target -> mayReplace(title, target.file()));
  }

  private static Target target(Path file, List<Kind> kinds, int chosen) {
    Kind listed = kinds.get(chosen);
    // GTK proposes the ending of the first format, and keeps it when another is chosen.
    String proposed = "." + kinds.get(0).extensions().get(0);
    String name = file.toString();
    String typed =
        chosen > 0 && name.endsWith(proposed)
            ? name.substring(0, name.length() - proposed.length())
            : name;
    return Stream.concat(Stream.of(listed), kinds.stream())
        .filter(
            kind ->
                kind.extensions().stream()
                    .anyMatch(ending -> typed.toLowerCase(Locale.ROOT).endsWith("." + ending)))
        .findFirst()
        .map(kind -> new Target(Path.of(typed), kind))
        .orElse(new Target(Path.of(typed + "." + listed.extensions().get(0)), listed));
  }

  public static Optional<Path> folder(String title) {
    DirectoryDialog dialog = new DirectoryDialog(Messages.shell());
    dialog.setText(title);
    dialog.setFilterPath(start());
    return Optional.ofNullable(dialog.open()).map(Path::of);
  }

  static void remember(Path file) {
    folder = Optional.ofNullable(file.toAbsolutePath().getParent());
  }

  private static String start() {
    return folder.orElse(Path.of("").toAbsolutePath()).toString();
  }

  private static FileDialog dialog(String title, int style) {
    FileDialog dialog = new FileDialog(Messages.shell(), style);
    dialog.setText(title);
    dialog.setFilterPath(start());
    return dialog;
  }

  private static void filter(FileDialog dialog, List<Kind> kinds) {
    dialog.setFilterNames(kinds.stream().map(Kind::name).toArray(String[]::new));
    dialog.setFilterExtensions(
        kinds.stream()
            .map(
                kind ->
                    kind.extensions().isEmpty()
                        ? "*"
                        : "*." + String.join(";*.", kind.extensions()))
            .toArray(String[]::new));
  }

  private static Optional<Path> open(FileDialog dialog) {
    Optional<Path> file = Optional.ofNullable(dialog.open()).map(Path::of);
    file.ifPresent(FileChooser::remember);
    return file;
  }
}
