<?xml version="1.0" encoding="UTF-8"?>
<?eclipse version="3.4"?>
<plugin>
  <extension point="org.truebus.engine.estimators">
    <estimator
        id="lav"
        name="Least absolute value"
        description="Minimizes the sum of the absolute weighted residuals, so that a few gross errors barely move it."
        class="org.truebus.estimator.lav.internal.LeastAbsoluteValue"/>
  </extension>
</plugin>
