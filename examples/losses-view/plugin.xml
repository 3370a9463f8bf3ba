<?xml version="1.0" encoding="UTF-8"?>
<plugin>
  <extension point="org.eclipse.ui.views">
    <view id="org.example.losses" name="Losses" class="org.example.losses.LossesView"/>
  </extension>
</plugin>
