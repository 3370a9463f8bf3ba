package org.truebus.format.cgmes.internal.rdf;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.truebus.io.InputException;
import org.truebus.io.Problem;
import org.truebus.io.importer.Budget;

/** Streams the objects of CIM/XML documents into a model. */
final class Parser {
  private static final int MAX_PROPERTIES = 200;
  private static final int OBJECT_BYTES = 220;
  private static final int PROPERTY_BYTES = 16;
  private static final int TEXT_BYTES = 48;
  private static final int SHORT_TEXT = 5;

  /** Long texts and long lists that the network does not need. */
  private static final Set<String> UNUSED = Set.of("description", "mRID", "TopologicalNodes");

  private final Model model;
  private final Budget budget;
  private final Map<String, String> keys = new HashMap<>();
  private final Map<String, String> words = new HashMap<>();

  Parser(Model model, Budget budget) {
    this.model = model;
    this.budget = budget;
  }

  Document read(Document document, XMLStreamReader xml) throws XMLStreamException, InputException {
    while (xml.hasNext()) {
      if (xml.next() != XMLStreamConstants.START_ELEMENT) {
        continue;
      }
      if ("FullModel".equals(xml.getLocalName())) {
        Part.text(xml);
      } else {
        readProperties(open(document, xml), document, xml);
      }
    }
    return document;
  }

  private Resource open(Document document, XMLStreamReader xml) throws InputException {
    int line = xml.getLocation().getLineNumber();
    String type = xml.getLocalName();
    String fresh = xml.getAttributeValue(Document.RDF, "ID");
    String uri = fresh == null ? xml.getAttributeValue(Document.RDF, "about") : fresh;
    if (uri == null || Resource.idOf(uri).isBlank()) {
      throw document.part().fault(line, type + " has no rdf:ID or rdf:about; give it one").alone();
    }
    Resource object = mention(uri, document, line);
    if (!object.isDefined() && (fresh != null || introduces(document, type))) {
      model.define(object, type, document, line);
    } else if (fresh != null && (document == object.document() || !object.is(type))) {
      String first = object.document().part().fileName();
      String cause = "%s has the mRID of %s in %s; give each object its own";
      throw document.part().fault(line, cause.formatted(type, object.label(), first)).alone();
    }
    if (document.has(Profile.SSH)) {
      Optional<Document> rival = object.assumeIn(document).filter(other -> other != document);
      if (rival.isPresent()) {
        String cause = "%s is also described by the SSH %s; keep the files of one time only";
        String other = rival.get().part().name();
        throw document.part().fault(line, cause.formatted(object.label(), other)).alone();
      }
    }
    return object;
  }

  /** Some exporters write {@code rdf:about} for new objects too. */
  private static boolean introduces(Document document, String type) {
    boolean extending =
        document.has(Profile.SSH)
            || document.has(Profile.SC)
            || document.has(Profile.TP) && !"TopologicalNode".equals(type)
            || document.has(Profile.SV) && type.endsWith("Converter");
    return document.has(Profile.EQ) || !extending;
  }

  private Resource mention(String uri, Document document, int line) throws InputException {
    String id = Resource.idOf(uri);
    Optional<Resource> known = model.mentioned(id);
    if (known.isPresent()) {
      return known.get();
    }
    budget.spend(OBJECT_BYTES + id.length(), Problem.WHOLE_FILE);
    return model.add(new Resource(uri, document, line));
  }

  private void readProperties(Resource object, Document document, XMLStreamReader xml)
      throws XMLStreamException, InputException {
    while (xml.next() != XMLStreamConstants.END_ELEMENT) {
      if (!xml.isStartElement()) {
        continue;
      }
      String key = keys.computeIfAbsent(xml.getLocalName(), Parser::lastWord);
      String link = xml.getAttributeValue(Document.RDF, "resource");
      int line = link == null ? 0 : xml.getLocation().getLineNumber();
      String text = Part.text(xml);
      if (UNUSED.contains(key) || link == null && text.isEmpty()) {
        continue;
      }
      if (link == null) {
        object.put(key, keep(text));
      } else if (link.startsWith("http") && link.lastIndexOf('.') > link.indexOf('#')) {
        object.put(key, keep(lastWord(link)));
      } else {
        object.put(key, mention(link, document, line));
      }
      budget.spend(PROPERTY_BYTES, Problem.WHOLE_FILE);
      if (object.propertyCount() > MAX_PROPERTIES) {
        throw object.fault("too large: the limit is " + MAX_PROPERTIES + " properties").alone();
      }
    }
  }

  /** Most values are a few short words, which are worth sharing. */
  private String keep(String text) throws InputException {
    String shared = text.length() <= SHORT_TEXT ? words.putIfAbsent(text, text) : null;
    if (shared != null) {
      return shared;
    }
    budget.spend(TEXT_BYTES + text.length(), Problem.WHOLE_FILE);
    return text;
  }

  private static String lastWord(String name) {
    return name.substring(name.lastIndexOf('.') + 1);
  }
}
