package org.truebus.format.truebus.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.truebus.model.BankBlock;
import org.truebus.model.Branch;
import org.truebus.model.Bus;
import org.truebus.model.Generator;
import org.truebus.model.Indication;
import org.truebus.model.LineNameplate;
import org.truebus.model.Load;
import org.truebus.model.Meter;
import org.truebus.model.Network;
import org.truebus.model.NetworkPackage.Literals;
import org.truebus.model.Point;
import org.truebus.model.Property;
import org.truebus.model.Shunt;
import org.truebus.model.StudyCase;
import org.truebus.model.Substation;
import org.truebus.model.TapStep;
import org.truebus.model.ThreeWindingTransformer;
import org.truebus.model.Transformer;
import org.truebus.model.TransformerNameplate;
import org.truebus.model.VoltageLevel;
import org.truebus.model.Winding;

/**
 * Adds to the lists of the model. EMF's reflection gives them untyped, and setting a whole list
 * takes quadratic time.
 */
final class ModelLists {
  private static final Map<EStructuralFeature, BiConsumer<EObject, Object>> ADDERS =
      new HashMap<>();

  static {
    ofNetwork(Literals.NETWORK__BUSES, Network::getBuses, Bus.class);
    ofNetwork(Literals.NETWORK__BRANCHES, Network::getBranches, Branch.class);
    ofNetwork(Literals.NETWORK__LOADS, Network::getLoads, Load.class);
    ofNetwork(Literals.NETWORK__GENERATORS, Network::getGenerators, Generator.class);
    ofNetwork(Literals.NETWORK__SHUNTS, Network::getShunts, Shunt.class);
    ofNetwork(Literals.NETWORK__METERS, Network::getMeters, Meter.class);
    ofNetwork(Literals.NETWORK__INDICATIONS, Network::getIndications, Indication.class);
    ofNetwork(Literals.NETWORK__SUBSTATIONS, Network::getSubstations, Substation.class);
    ofNetwork(Literals.NETWORK__VOLTAGE_LEVELS, Network::getVoltageLevels, VoltageLevel.class);
    ofNetwork(
        Literals.NETWORK__THREE_WINDING_TRANSFORMERS,
        Network::getThreeWindingTransformers,
        ThreeWindingTransformer.class);
    ofNetwork(Literals.NETWORK__LINE_TYPES, Network::getLineTypes, LineNameplate.class);
    ofNetwork(
        Literals.NETWORK__TRANSFORMER_TYPES,
        Network::getTransformerTypes,
        TransformerNameplate.class);
    ofNetwork(Literals.NETWORK__STUDY_CASES, Network::getStudyCases, StudyCase.class);
    ofNetwork(Literals.NETWORK__SOURCE_DATA, Network::getSourceData, Property.class);
    of(Branch.class, Literals.BRANCH__BEND_POINTS, Branch::getBendPoints, Point.class);
    of(Generator.class, Literals.GENERATOR__COST_TERMS, Generator::getCostTerms, Double.class);
    of(Transformer.class, Literals.TRANSFORMER__TAP_TABLE, Transformer::getTapTable, TapStep.class);
    of(Shunt.class, Literals.SHUNT__BLOCKS, Shunt::getBlocks, BankBlock.class);
    of(
        TransformerNameplate.class,
        Literals.TRANSFORMER_NAMEPLATE__WINDINGS,
        TransformerNameplate::getWindings,
        Winding.class);
    of(StudyCase.class, Literals.STUDY_CASE__OPTIONS, StudyCase::getOptions, Property.class);
    of(StudyCase.class, Literals.STUDY_CASE__CHANGES, StudyCase::getChanges, Property.class);
  }

  private ModelLists() {}

  static void add(EObject owner, EStructuralFeature list, Object member) {
    ADDERS.get(list).accept(owner, member);
  }

  private static <T> void ofNetwork(
      EStructuralFeature feature, Function<Network, List<T>> list, Class<T> members) {
    of(Network.class, feature, list, members);
  }

  private static <O, T> void of(
      Class<O> owners, EStructuralFeature feature, Function<O, List<T>> list, Class<T> members) {
    ADDERS.put(
        feature, (owner, member) -> list.apply(owners.cast(owner)).add(members.cast(member)));
  }
}
