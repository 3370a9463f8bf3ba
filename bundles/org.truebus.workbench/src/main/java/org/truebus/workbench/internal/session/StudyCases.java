package org.truebus.workbench.internal.session;

import java.io.File;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EAttribute;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.truebus.core.plugin.Settings;
import org.truebus.model.Element;
import org.truebus.model.Network;
import org.truebus.model.NetworkFactory;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Property;
import org.truebus.model.StudyCase;
import org.truebus.model.edit.internal.Document;
import org.truebus.model.edit.internal.Edit;
import org.truebus.model.edit.internal.Parts;
import org.truebus.workbench.internal.run.Method;
import org.truebus.workbench.internal.run.Series;

/**
 * The study cases of a network. The network itself always has the switching state of the active
 * one, so the command line computes what is on the screen; each other case lists what is open in
 * it. Choosing a case is an edit. Settings are outside the undo history, and follow the active
 * case.
 */
public final class StudyCases {
  /** Stands for the settings of a network that has no active case. */
  public static final String BASE = "Base case";

  private static final String HISTORY = "history";
  private static final String READ_OPTION = "format-option.";

  /** Says that a case lists all that is open in it, and not only its differences. */
  private static final String OTHERS_CLOSED = "others-closed";

  private static final List<EAttribute> STATUSES =
      List.of(
          Literals.BRANCH__FROM_CLOSED,
          Literals.BRANCH__TO_CLOSED,
          Literals.BUS__IN_SERVICE,
          Literals.EQUIPMENT__IN_SERVICE);

  private final Session session;
  private final Network network;
  private Optional<StudyCase> followed = Optional.empty();
  private List<String> listed = List.of();
  private List<Object> saved = List.of();

  private record Status(Element element, String key) {}

  StudyCases(Session session) {
    this.session = session;
    network = session.network();
  }

  /** Takes up the active case of a network that has just been read. */
  void open() {
    Path file = session.origin().file().orElse(Path.of("network")).toAbsolutePath();
    for (StudyCase each : all()) {
      readings(each)
          .ifPresent(path -> each.setReadings(file.resolveSibling(path).normalize().toString()));
    }
    follow();
    markSaved();
  }

  public List<StudyCase> all() {
    return List.copyOf(network.getStudyCases());
  }

  public Optional<StudyCase> active() {
    return Optional.ofNullable(network.getActiveCase());
  }

  /** Adds a case that starts as the present one is, and makes it the active one. */
  public void add(String name) {
    Edit edit = session.document().edit("New Study Case");
    StudyCase fresh = create(name);
    leave(edit, name);
    edit.add(List.of(fresh)).set(network, Literals.NETWORK__ACTIVE_CASE, fresh);
    session.document().apply(edit);
  }

  public void activate(StudyCase next) {
    if (next != network.getActiveCase()) {
      Edit edit = session.document().edit("Choose Study Case");
      leave(edit, "");
      enter(edit, next);
      session.document().apply(edit);
    }
  }

  public void rename(String name) {
    Document document = session.document();
    Edit edit = document.edit("Rename Study Case");
    if (active().isPresent()) {
      edit.set(network.getActiveCase(), Literals.ELEMENT__ID, name);
    } else {
      StudyCase named = create(name);
      edit.add(List.of(named)).set(network, Literals.NETWORK__ACTIVE_CASE, named);
    }
    document.apply(edit);
  }

  /** Deletes the active case, and goes to the first of the others. There must be one. */
  public void delete() {
    StudyCase doomed = active().orElseThrow();
    Edit edit = session.document().edit("Delete Study Case").delete(List.of(doomed));
    enter(edit, all().stream().filter(each -> each != doomed).findFirst().orElseThrow());
    session.document().apply(edit);
  }

  /** Whether a new case could have this name. */
  public boolean isFree(String name) {
    return all().stream().noneMatch(each -> each.getId().equals(name));
  }

  private String baseName(String taken) {
    return Stream.iterate(1, n -> n + 1)
        .map(n -> n == 1 ? BASE : BASE + " " + n)
        .filter(name -> isFree(name) && !name.equals(taken))
        .findFirst()
        .orElseThrow();
  }

  private StudyCase create(String name) {
    StudyCase fresh = NetworkFactory.eINSTANCE.createStudyCase();
    fresh.setId(name);
    store(fresh);
    return fresh;
  }

  /** Writes down what is open in the present case, which is made if there is none. */
  private void leave(Edit edit, String taken) {
    StudyCase left = active().orElseGet(() -> create(baseName(taken)));
    List<Property> changes = new ArrayList<>();
    forEachStatus(
        (element, status) -> {
          if (Boolean.FALSE.equals(element.eGet(status))) {
            changes.add(property(element, status.getName(), "false"));
          }
        });
    changes.addAll(EcoreUtil.copyAll(left.getChanges()));
    if (active().isPresent()) {
      edit.set(left, Literals.STUDY_CASE__CHANGES, changes);
    } else {
      left.getChanges().addAll(changes);
      edit.add(List.of(left));
    }
  }

  private void enter(Edit edit, StudyCase next) {
    Map<Status, Boolean> wanted = new HashMap<>();
    List<Property> others = new ArrayList<>();
    for (Property change : next.getChanges()) {
      if (STATUSES.stream().anyMatch(status -> status.getName().equals(change.getKey()))) {
        wanted.put(
            new Status(change.getElement(), change.getKey()),
            Boolean.parseBoolean(change.getValue()));
      } else {
        others.add(EcoreUtil.copy(change));
      }
    }
    boolean complete = options(next).containsKey(OTHERS_CLOSED);
    forEachStatus(
        (element, status) ->
            edit.set(
                element,
                status,
                wanted.getOrDefault(
                    new Status(element, status.getName()),
                    complete || (Boolean) element.eGet(status))));
    edit.set(next, Literals.STUDY_CASE__CHANGES, others)
        .set(network, Literals.NETWORK__ACTIVE_CASE, next);
  }

  private void forEachStatus(BiConsumer<Element, EAttribute> action) {
    for (Element element : Parts.all(network).toList()) {
      STATUSES.stream()
          .filter(status -> status.getEContainingClass().isInstance(element))
          .forEach(status -> action.accept(element, status));
    }
  }

  /** Swaps the settings if an edit, an undo or a redo has made another case the active one. */
  void follow() {
    List<String> names = all().stream().map(StudyCase::getId).toList();
    boolean swapped = !active().equals(followed);
    if (swapped) {
      followed.ifPresent(this::store);
      followed = active();
      followed.ifPresent(this::restore);
    }
    if (swapped || !names.equals(listed)) {
      listed = names;
      session.methodChanged();
    }
  }

  private void store(StudyCase into) {
    Map<String, String> texts = new TreeMap<>(session.method().texts());
    texts.put(OTHERS_CLOSED, "true");
    session
        .series()
        .ifPresent(
            series -> {
              texts.put(HISTORY, Boolean.toString(series.history()));
              series.readOptions().given().forEach((key, it) -> texts.put(READ_OPTION + key, it));
            });
    into.setReadings(
        session.series().map(series -> series.file().toAbsolutePath().toString()).orElse(""));
    into.getOptions().removeIf(option -> option.getElement() == null && isOurs(option.getKey()));
    texts.forEach((key, text) -> into.getOptions().add(property(null, key, text)));
  }

  private static boolean isOurs(String key) {
    return Method.knows(key)
        || key.startsWith(READ_OPTION)
        || List.of(HISTORY, OTHERS_CLOSED).contains(key);
  }

  private void restore(StudyCase from) {
    Map<String, String> texts = options(from);
    Map<String, String> reading = new HashMap<>();
    texts.forEach(
        (key, text) -> {
          if (key.startsWith(READ_OPTION)) {
            reading.put(key.substring(READ_OPTION.length()), text);
          }
        });
    boolean history = Boolean.parseBoolean(texts.get(HISTORY));
    session.method().restore(texts);
    session.useSeries(readings(from).map(file -> new Series(file, history, new Settings(reading))));
  }

  private static Optional<Path> readings(StudyCase of) {
    try {
      return Optional.of(of.getReadings()).filter(text -> !text.isBlank()).map(Path::of);
    } catch (InvalidPathException e) {
      return Optional.empty(); // A path of another operating system.
    }
  }

  private static Map<String, String> options(StudyCase of) {
    Map<String, String> texts = new HashMap<>();
    of.getOptions().stream()
        .filter(option -> option.getElement() == null)
        .forEach(option -> texts.put(option.getKey(), option.getValue()));
    return texts;
  }

  private static Property property(Element element, String key, String value) {
    Property property = NetworkFactory.eINSTANCE.createProperty();
    property.setElement(element);
    property.setKey(key);
    property.setValue(value);
    return property;
  }

  private List<Object> settings() {
    return List.of(session.method().texts(), session.series());
  }

  boolean isDirty() {
    return !settings().equals(saved);
  }

  void markSaved() {
    saved = settings();
  }

  /** A copy of the network with the present settings in its active case, and absolute paths. */
  public Network withSettings() {
    Network copy = EcoreUtil.copy(network);
    if (copy.getActiveCase() != null) {
      store(copy.getActiveCase());
    } else if (!settings().equals(List.of(new Method().texts(), Optional.empty()))) {
      StudyCase base = create(baseName(""));
      copy.getStudyCases().add(base);
      copy.setActiveCase(base);
    }
    return copy;
  }

  /** The same for a file, with paths relative to it, so that its folder can be moved. */
  public Network toSaveAs(Path file) {
    Network copy = withSettings();
    Path folder = file.toAbsolutePath().normalize().getParent();
    for (StudyCase each : copy.getStudyCases()) {
      readings(each)
          .filter(path -> folder.getRoot().equals(path.getRoot()))
          .map(path -> folder.relativize(path).toString().replace(File.separatorChar, '/'))
          .ifPresent(each::setReadings);
    }
    return copy;
  }
}
