<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="wls"
        name="Weighted least squares"
        description="The most likely state from each scan alone, by Gauss-Newton steps on the sparse gain."
        class="org.truebus.estimator.wls.internal.WeightedLeastSquares"/>
  </extension>
</plugin>
