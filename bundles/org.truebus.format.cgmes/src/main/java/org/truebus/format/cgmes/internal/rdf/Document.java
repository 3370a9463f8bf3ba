package org.truebus.format.cgmes.internal.rdf;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.ProblemLog;

/** A file of a set, as its header describes it. */
public final class Document {
  public static final String RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";

  private final Part part;
  private final Set<Profile> profiles = EnumSet.noneOf(Profile.class);
  private final Map<String, List<String>> header = new HashMap<>();
  private String namespace = "";
  private String id = "";

  private Document(Part part) {
    this.part = part;
  }

  /** Reads the header; empty for XML that is not CIM. */
  static Optional<Document> of(Part part) throws IOException {
    return part.read(xml -> new Document(part).readHeader(xml));
  }

  private Optional<Document> readHeader(XMLStreamReader xml)
      throws XMLStreamException, InputException {
    for (int k = 0; k < xml.getNamespaceCount(); k++) {
      String uri = String.valueOf(xml.getNamespaceURI(k));
      if (Version.of(uri).isPresent() || namespace.isEmpty() && uri.contains("CIM-schema-cim")) {
        namespace = uri;
      }
    }
    if (!"RDF".equals(xml.getLocalName()) || namespace.isEmpty()) {
      return Optional.empty();
    }
    if (Version.of(namespace).isEmpty()) {
      throw refusal(ProblemLog.quote(namespace) + " is not read; export it as CGMES 2.4.15 or 3.0");
    }
    // The header comes first by the standard, but not from every exporter.
    while (xml.hasNext() && profiles.isEmpty()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      if ("DifferenceModel".equals(xml.getLocalName())) {
        throw refusal("a difference model is not read; export the full model");
      } else if ("FullModel".equals(xml.getLocalName())) {
        readFields(xml);
      }
    }
    if (profiles.isEmpty()) {
      throw refusal("no md:FullModel names its md:Model.profile; export it with its header");
    }
    return Optional.of(this);
  }

  private void readFields(XMLStreamReader xml) throws XMLStreamException {
    id = Objects.requireNonNullElse(xml.getAttributeValue(RDF, "about"), "");
    while (xml.nextTag() == XMLStreamConstants.START_ELEMENT) {
      String key = xml.getLocalName().replace("Model.", "");
      String link = xml.getAttributeValue(RDF, "resource");
      String text = Part.text(xml);
      header.computeIfAbsent(key, unused -> new ArrayList<>()).add(link == null ? text : link);
    }
    field("profile").forEach(uri -> profiles.add(Profile.of(uri)));
  }

  InputException refusal(String cause) {
    return part.fault(Problem.WHOLE_FILE, cause).alone();
  }

  public Part part() {
    return part;
  }

  /** The URI by which other headers refer to it. */
  public String id() {
    return id;
  }

  /** The namespace of its classes. */
  public String namespace() {
    return namespace;
  }

  public Version version() {
    return Version.of(namespace).orElseThrow();
  }

  /** The values of a field of the header, such as {@code DependentOn}. */
  public List<String> field(String key) {
    return header.getOrDefault(key, List.of());
  }

  public boolean has(Profile profile) {
    return profiles.contains(profile);
  }

  /** Whether it holds anything of the steady state. */
  boolean matters() {
    return profiles.stream().anyMatch(profile -> profile != Profile.OTHER);
  }
}
