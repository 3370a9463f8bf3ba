package org.truebus.format.cgmes.internal.rdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;
import org.truebus.io.importer.Budget;

/** All the objects of a set of files. */
public final class Model {
  private static final int MAX_FAULTS = 20;

  private final List<Document> documents;
  private final Map<String, Resource> objects = new LinkedHashMap<>();
  private final Map<String, List<Resource>> byType = new LinkedHashMap<>();
  private final Map<String, Map<Resource, List<Resource>>> referrers = new HashMap<>();
  private final Set<Problem> faults = new LinkedHashSet<>();

  private Model(List<Document> documents) {
    this.documents = documents;
  }

  /** Reads the headers, checks that the files belong together, and then reads their objects. */
  public static Model read(List<Part> parts, ProblemLog log) throws IOException {
    Model model = new Model(headers(parts, log));
    Parser parser = new Parser(model, new Budget(log));
    for (Document document : model.documents) {
      document.part().read(xml -> parser.read(document, xml));
    }
    return model;
  }

  private static List<Document> headers(List<Part> parts, ProblemLog log) throws IOException {
    Map<List<String>, Document> distinct = new LinkedHashMap<>();
    for (Part part : parts) {
      Optional<Document> found = Document.of(part);
      if (found.isEmpty()) {
        log.warn(Problem.WHOLE_FILE, "not CIM, so left out: " + part.fileName());
      }
      // Each area's archive may bring the same boundary set.
      found.filter(Document::matters).ifPresent(it -> distinct.putIfAbsent(identity(it), it));
    }
    List<Document> documents = new ArrayList<>(distinct.values());
    documents.removeIf(old -> distinct.values().stream().anyMatch(it -> supersedes(it, old)));
    if (documents.isEmpty()) {
      throw log.fatal(Problem.WHOLE_FILE, "it holds no CGMES files");
    }
    documents.sort(
        Comparator.comparing(
            it -> Stream.of(Profile.values()).filter(it::has).findFirst().orElseThrow()));
    Document core =
        documents.stream()
            .filter(it -> it.has(Profile.EQ))
            .findFirst()
            .orElseThrow(() -> lacksEquipment(documents.get(documents.size() - 1)));
    for (Document other : documents) {
      if (other.version() != core.version()) {
        throw other.refusal(
            "its model %s is CGMES %s, but %s is %s; export all files in one version"
                .formatted(other.id(), other.version(), core.part().fileName(), core.version()));
      }
    }
    return documents;
  }

  private static List<String> identity(Document document) {
    String id = document.id().isEmpty() ? document.part().name() : document.id();
    return List.of(
        id,
        document.field("profile").toString(),
        document.field("modelingAuthoritySet").toString(),
        document.field("scenarioTime").toString());
  }

  private static boolean supersedes(Document newer, Document older) {
    return !newer.id().equals(older.id()) && newer.field("Supersedes").contains(older.id());
  }

  private static InputException lacksEquipment(Document document) {
    return document.refusal(
        "the EQ profile of the model "
            + document.id()
            + " is missing; give a zip or folder with the EQ, SSH and TP files");
  }

  Optional<Resource> mentioned(String id) {
    return Optional.ofNullable(objects.get(id));
  }

  Resource add(Resource object) {
    objects.put(object.id(), object);
    return object;
  }

  void define(Resource object, String type, Document document, int line) {
    object.define(type, document, line);
    byType.computeIfAbsent(type, unused -> new ArrayList<>()).add(object);
  }

  /** If a reference dangles, makes a boundary object of the class that it is named for. */
  public Optional<Resource> standIn(Resource object, String key) {
    Optional<Resource> target = object.assumeTarget(key);
    target.ifPresent(it -> define(it, key, it.document(), it.line()));
    return target;
  }

  public List<Document> documents() {
    return documents;
  }

  /** The files that hold a profile. */
  public List<Document> documents(Profile profile) {
    return documents.stream().filter(it -> it.has(profile)).toList();
  }

  public Optional<Resource> find(String id) {
    return mentioned(id).filter(Resource::isDefined);
  }

  /** The objects of some classes, each class in the order of the files. */
  public List<Resource> all(String... types) {
    return Stream.of(types).flatMap(type -> byType.getOrDefault(type, List.of()).stream()).toList();
  }

  /** The objects of a class whose reference of this name leads to the target. */
  public List<Resource> referring(String type, String key, Resource target) {
    return referrers
        .computeIfAbsent(type + "." + key, unused -> index(type, key))
        .getOrDefault(target, List.of());
  }

  private Map<Resource, List<Resource>> index(String type, String key) {
    Map<Resource, List<Resource>> index = new HashMap<>();
    for (Resource object : all(type)) {
      object
          .known(key)
          .ifPresent(to -> index.computeIfAbsent(to, unused -> new ArrayList<>(2)).add(object));
    }
    return index;
  }

  /** The first of {@link #referring}. */
  public Optional<Resource> referrer(String type, String key, Resource target) {
    List<Resource> all = referring(type, key, target);
    return all.isEmpty() ? Optional.empty() : Optional.of(all.get(0));
  }

  /** The objects that a file refers to or describes, but none defines. */
  public List<Resource> strays() {
    return objects.values().stream().filter(it -> !it.isDefined()).toList();
  }

  /** For each area of which no SSH says anything, one of its terminals. */
  public List<Resource> withoutHypothesis() {
    Map<Document, Resource> areas = new LinkedHashMap<>();
    all("Terminal").forEach(terminal -> areas.putIfAbsent(terminal.document(), terminal));
    objects.values().stream()
        .filter(Resource::hasHypothesis)
        .forEach(it -> areas.remove(it.document()));
    return areas.values().stream().filter(it -> !it.isBoundary()).toList();
  }

  /** Does a job for each object, and then throws the faults of all of them together. */
  public void each(List<Resource> some, Consumer<Resource> job) throws InputException {
    for (int k = 0; k < some.size() && faults.size() < MAX_FAULTS; k++) {
      try {
        job.accept(some.get(k));
      } catch (Fault fault) {
        faults.add(fault.problem());
      }
    }
    if (!faults.isEmpty()) {
      throw new InputException(List.copyOf(faults));
    }
  }
}
