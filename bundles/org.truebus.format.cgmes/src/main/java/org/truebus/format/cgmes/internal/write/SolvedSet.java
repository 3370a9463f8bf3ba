package org.truebus.format.cgmes.internal.write;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLStreamException;
import org.truebus.core.plugin.RefusalException;
import org.truebus.format.cgmes.internal.rdf.Document;
import org.truebus.format.cgmes.internal.rdf.Fault;
import org.truebus.format.cgmes.internal.rdf.Model;
import org.truebus.format.cgmes.internal.rdf.Profile;
import org.truebus.format.cgmes.internal.read.Conversion;
import org.truebus.io.SolvedNetwork;
import org.truebus.io.text.Losses;
import org.truebus.io.text.Xml;
import org.truebus.model.Branch;
import org.truebus.model.ImpedanceBranch;
import org.truebus.model.Network;
import org.truebus.model.Transformer;

/**
 * A solved case as an archive: the source's EQ and boundary as they are, with a new SSH, TP and SV.
 */
public final class SolvedSet {
  private static final double SAME = 1e-9;

  private final Solution solution;
  private final Model model;
  private final ZipOutputStream zip;
  private final Set<String> names = new HashSet<>();

  /** The source's files must still be open. */
  public SolvedSet(Conversion source, SolvedNetwork solved, OutputStream out) {
    solution = new Solution(source, solved);
    model = source.model();
    zip = new ZipOutputStream(out);
  }

  /** Writes it, and leaves the stream open. */
  public void write(Consumer<String> warnings) throws IOException {
    try {
      List<String> equipment = copyEquipment();
      List<String> basis = new ArrayList<>(writeHypotheses(equipment));
      TopologicalNodes nodes = new TopologicalNodes(solution);
      RdfWriter tp =
          start(
              Profile.TP,
              model.documents(Profile.TP),
              Stream.concat(equipment.stream(), basis.stream()).toList());
      nodes.write(tp);
      tp.finish();
      basis.add(tp.id());
      model.documents(Profile.BOUNDARY).forEach(boundary -> basis.add(boundary.id()));
      RdfWriter sv = start(Profile.SV, model.documents(Profile.SV), basis);
      new StateVariables(solution, nodes, sv).write();
      sv.finish();
      zip.finish();
    } catch (XMLStreamException e) {
      throw new IOException(Xml.cause(e), e);
    } catch (Fault e) {
      throw new IOException(e.problem().toString(), e);
    }
    reportLosses(new Losses(warnings));
  }

  /** Gives the ids of the EQ and boundary documents. */
  private List<String> copyEquipment() throws IOException {
    for (Document document : model.documents()) {
      if (Stream.of(Profile.SSH, Profile.TP, Profile.SV).noneMatch(document::has)) {
        next(document.part().fileName());
        try (InputStream in = document.part().opener().open()) {
          in.transferTo(zip);
        }
      } else if (document.has(Profile.EQ)) {
        throw new RefusalException(
            document.part().name()
                + ": EQ must be a file of its own, for a new state to be written against it");
      }
    }
    return model.documents().stream()
        .filter(it -> it.has(Profile.EQ) || it.has(Profile.BOUNDARY))
        .map(Document::id)
        .toList();
  }

  /** Gives the ids of the new documents. */
  private List<String> writeHypotheses(List<String> equipment)
      throws IOException, XMLStreamException {
    Hypotheses hypotheses = new Hypotheses(solution);
    List<String> ids = new ArrayList<>();
    List<Document> old = model.documents(Profile.SSH);
    for (int k = 0; k < Math.max(1, old.size()); k++) {
      RdfWriter out =
          old.isEmpty()
              ? start(Profile.SSH, old, equipment)
              : start(Profile.SSH, List.of(old.get(k)), old.get(k).field("DependentOn"));
      if (!old.isEmpty()) {
        old.get(k).part().read(xml -> hypotheses.rewrite(xml, out));
      }
      if (k >= old.size() - 1) {
        hypotheses.addTheRest(out);
      }
      out.finish();
      ids.add(out.id());
    }
    return ids;
  }

  private RdfWriter start(Profile profile, List<Document> replaced, List<String> dependencies)
      throws IOException, XMLStreamException {
    Document like = (replaced.isEmpty() ? model.documents(Profile.EQ) : replaced).get(0);
    next(replaced.size() == 1 ? like.part().fileName() : "solved_" + profile + "_1.xml");
    return new RdfWriter(zip, profile, replaced, like, dependencies);
  }

  private void next(String name) throws IOException {
    String unique = name;
    for (int k = 2; !names.add(unique); k++) {
      unique = k + "_" + name;
    }
    zip.putNextEntry(new ZipEntry(unique));
  }

  private void reportLosses(Losses losses) {
    Network source = solution.source().network();
    for (Branch branch : source.getBranches()) {
      if (branch instanceof ImpedanceBranch was
          && solution.now(was, Branch.class) instanceof ImpedanceBranch now
          && hasOtherParameters(was, now)) {
        losses.add("EQ is not rewritten, so SV has the flows of parameters that it lacks", now);
      }
    }
    Network solved = solution.network();
    solved.getBuses().stream()
        .skip(source.getBuses().size())
        .forEach(
            bus ->
                losses.add(
                    "only TP has this node, so a reader that goes by the switches will not see it",
                    bus));
    solved.getBranches().stream()
        .skip(source.getBranches().size())
        .forEach(branch -> losses.add("not in EQ, so left out", branch));
    solution.added().forEach(unit -> losses.add("not in EQ, so written as an SvInjection", unit));
    losses.report();
  }

  private static boolean hasOtherParameters(ImpedanceBranch was, ImpedanceBranch now) {
    if (was instanceof Transformer before && now instanceof Transformer after) {
      if (before.getTapPosition() != after.getTapPosition()
          || before.getTapOffset() != after.getTapOffset()) {
        return false;
      } else if (Math.abs(before.getRatio() - after.getRatio())
              + Math.abs(before.getShift() - after.getShift())
          > SAME) {
        return true;
      }
    }
    return Math.hypot(was.getR() - now.getR(), was.getX() - now.getX()) > SAME;
  }
}
