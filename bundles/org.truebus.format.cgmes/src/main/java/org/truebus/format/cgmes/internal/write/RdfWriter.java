package org.truebus.format.cgmes.internal.write;

import java.io.BufferedWriter;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import javax.xml.stream.XMLStreamWriter;
import org.truebus.format.cgmes.internal.rdf.Document;
import org.truebus.format.cgmes.internal.rdf.Part;
import org.truebus.format.cgmes.internal.rdf.Profile;
import org.truebus.format.cgmes.internal.rdf.Version;
import org.truebus.io.text.Decimals;

/** Writes one CIM/XML document, with a header that follows that of the documents it replaces. */
final class RdfWriter {
  private static final String MD = "http://iec.ch/TC57/61970-552/ModelDescription/1#";

  private final XMLStreamWriter xml;
  private final String cim;
  private final Version version;
  private final String id = "urn:uuid:" + UUID.randomUUID();

  /**
   * Starts a document.
   *
   * @param replaced the documents that it supersedes
   * @param like the document whose time and authority it takes
   */
  RdfWriter(
      OutputStream out,
      Profile profile,
      List<Document> replaced,
      Document like,
      List<String> dependencies)
      throws XMLStreamException {
    cim = like.namespace();
    version = like.version();
    xml =
        XMLOutputFactory.newDefaultFactory()
            .createXMLStreamWriter(
                new BufferedWriter(new OutputStreamWriter(out, StandardCharsets.UTF_8)));
    xml.writeStartDocument("UTF-8", "1.0");
    xml.writeCharacters("\n");
    xml.writeStartElement("rdf", "RDF", Document.RDF);
    xml.writeNamespace("rdf", Document.RDF);
    xml.writeNamespace("cim", cim);
    xml.writeNamespace("md", MD);
    open("md", MD, "FullModel", "about", id);
    String now = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    header("created", now);
    header("scenarioTime", like.field("scenarioTime").stream().findFirst().orElse(now));
    header("description", "A case solved by TrueBus.");
    header("version", "1");
    header("profile", uri(profile));
    for (String authority : like.field("modelingAuthoritySet")) {
      header("modelingAuthoritySet", authority);
    }
    for (Document old : replaced) {
      link("md", MD, "Model.Supersedes", old.id());
    }
    for (String other : dependencies) {
      link("md", MD, "Model.DependentOn", other);
    }
    end();
  }

  private String uri(Profile profile) {
    String name =
        switch (profile) {
          case SSH -> "SteadyStateHypothesis";
          case TP -> "Topology";
          default -> "StateVariables";
        };
    return version == Version.V3
        ? "http://iec.ch/TC57/ns/CIM/" + name + "-EU/3.0"
        : "http://entsoe.eu/CIM/" + name + (profile == Profile.SSH ? "/1/1" : "/4/1");
  }

  String id() {
    return id;
  }

  Version version() {
    return version;
  }

  /** An mRID that is the same for the same words. */
  static String mrid(String words) {
    return UUID.nameUUIDFromBytes(words.getBytes(StandardCharsets.UTF_8)).toString();
  }

  private void header(String key, String value) throws XMLStreamException {
    text("md", MD, "Model." + key, value);
  }

  private void open(String prefix, String namespace, String type, String attribute, String uri)
      throws XMLStreamException {
    xml.writeCharacters("\n  ");
    start(prefix, namespace, type);
    xml.writeAttribute("rdf", Document.RDF, attribute, uri);
  }

  private void start(String prefix, String namespace, String name) throws XMLStreamException {
    boolean declared = namespace.equals(xml.getNamespaceContext().getNamespaceURI(prefix));
    xml.writeStartElement(prefix, name, namespace);
    if (!declared) {
      xml.writeNamespace(prefix, namespace);
    }
  }

  /** Starts a new object, to which other documents refer by this URI. */
  void define(String type, String uri) throws XMLStreamException {
    boolean local = uri.startsWith("#");
    open("cim", cim, type, local ? "ID" : "about", local ? uri.substring(1) : uri);
  }

  /** Starts a new object of SV, which says something of the object with this mRID. */
  void defineFor(String type, String subject) throws XMLStreamException {
    define(type, "#_" + mrid(id + type + subject));
  }

  /** Starts to describe an object of another document. */
  void describe(String type, String uri) throws XMLStreamException {
    open("cim", cim, type, "about", uri);
  }

  /** The same, in the namespace of the element at which a reader stands. */
  void describeLike(XMLStreamReader source, String uri) throws XMLStreamException {
    open(prefix(source), namespace(source), source.getLocalName(), "about", uri);
  }

  /** Copies the property at which a reader stands. */
  void copy(XMLStreamReader source) throws XMLStreamException {
    String prefix = prefix(source);
    String namespace = namespace(source);
    String name = source.getLocalName();
    String link = source.getAttributeValue(Document.RDF, "resource");
    String text = Part.text(source);
    if (link == null) {
      text(prefix, namespace, name, text);
    } else {
      link(prefix, namespace, name, link);
    }
  }

  private String namespace(XMLStreamReader source) {
    return Objects.requireNonNullElse(source.getNamespaceURI(), cim);
  }

  private String prefix(XMLStreamReader source) {
    return namespace(source).equals(cim) ? "cim" : "ext";
  }

  void put(String property, Object value) throws XMLStreamException {
    text(
        "cim",
        cim,
        property,
        value instanceof Double number ? Decimals.format(number) : value.toString());
  }

  private void text(String prefix, String namespace, String name, String value)
      throws XMLStreamException {
    xml.writeCharacters("\n    ");
    start(prefix, namespace, name);
    xml.writeCharacters(value);
    xml.writeEndElement();
  }

  void link(String property, String uri) throws XMLStreamException {
    link("cim", cim, property, uri);
  }

  private void link(String prefix, String namespace, String name, String uri)
      throws XMLStreamException {
    xml.writeCharacters("\n    ");
    boolean declared = namespace.equals(xml.getNamespaceContext().getNamespaceURI(prefix));
    xml.writeEmptyElement(prefix, name, namespace);
    if (!declared) {
      xml.writeNamespace(prefix, namespace);
    }
    xml.writeAttribute("rdf", Document.RDF, "resource", uri);
  }

  /** Ends an object. */
  void end() throws XMLStreamException {
    xml.writeCharacters("\n  ");
    xml.writeEndElement();
  }

  /** Ends the document, and leaves the stream open. */
  void finish() throws XMLStreamException {
    xml.writeCharacters("\n");
    xml.writeEndElement();
    xml.writeCharacters("\n");
    xml.flush();
  }
}
