<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="linear-phasor"
        name="Linear phasor"
        description="Fits voltage and current phasors from PMUs without iterating, on one factorization for each topology."
        class="org.truebus.estimator.linearphasor.internal.LinearPhasor"/>
  </extension>
</plugin>
