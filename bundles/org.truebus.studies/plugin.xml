<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.studies">
    <study
        id="simulate"
        name="Simulation"
        description="Write a meter series and its true states."
        class="org.truebus.studies.internal.simulation.Simulation"/>
    <study
        id="compare"
        name="Comparison of estimators"
        description="Score estimators on one series."
        class="org.truebus.studies.internal.comparison.Comparison"/>
    <study
        id="sensitivity"
        name="Sensitivity to a wrong model"
        description="What a wrong model does to the estimate."
        class="org.truebus.studies.internal.sensitivity.Sensitivity"/>
    <study
        id="accuracy"
        name="Accuracy of estimators"
        description="Monte Carlo quality of estimators under meter and impedance errors."
        class="org.truebus.studies.internal.trials.AccuracyStudy"/>
    <study
        id="identification"
        name="Identification of bad meters"
        description="Monte Carlo success rate of bad-data schemes."
        class="org.truebus.studies.internal.trials.IdentificationStudy"/>
  </extension>
</plugin>
