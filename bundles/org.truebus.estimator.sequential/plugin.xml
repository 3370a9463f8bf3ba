<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="sequential"
        name="Sequential filter"
        description="Corrects the last state one meter at a time, with a diagonal covariance. Less accurate than wls."
        class="org.truebus.estimator.sequential.internal.Sequential"/>
  </extension>
</plugin>
