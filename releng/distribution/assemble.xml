<?xml version="1.0" encoding="UTF-8"?>
<!-- Turns a product that p2 has materialized into the folder that users unpack. -->
<project name="distribution">
  <property name="javadoc" location="${root}/releng/cli/target/javadoc"/>

  <patternset id="headless"
      includes="org.truebus.*,com.fasterxml.*,org.apache.commons.*,org.eclipse.emf.common_*,org.eclipse.emf.ecore_*,org.eclipse.equinox.common_*,org.eclipse.equinox.registry_*,org.eclipse.paho.*"
      excludes="org.truebus.cli_*,org.truebus.diagram_*,org.truebus.model.edit_*,org.truebus.workbench*,org.truebus.history_*,org.truebus.replay_*,org.truebus.service_*"/>

  <macrodef name="assemble">
    <attribute name="product"/>
    <attribute name="into"/>
    <sequential>
      <delete dir="@{into}"/>
      <mkdir dir="@{into}/lib"/>
      <mkdir dir="@{into}/dropins"/>
      <copy todir="@{into}">
        <fileset dir="@{product}" includes="plugins/**,features/**"
            excludes="plugins/org.eclipse.osgi_*,plugins/org.truebus.launcher_*"/>
        <fileset dir="${root}/releng/distribution/files"/>
        <fileset dir="${root}" includes="README.md,docs/**,examples/**" excludes="**/target/**"/>
        <fileset dir="${root}" includes="python/pyproject.toml,python/truebus/*"
            excludes="**/__pycache__"/>
      </copy>
      <copy todir="@{into}/lib/cluster">
        <fileset dir="${root}/releng/spark"/>
      </copy>
      <copy tofile="@{into}/lib/launcher.jar">
        <fileset dir="@{product}/plugins" includes="org.truebus.launcher_*.jar"/>
      </copy>
      <!-- Java does not archive the classes of a signed jar. -->
      <zip destfile="@{into}/lib/equinox.jar">
        <zipfileset excludes="META-INF/*.SF,META-INF/*.RSA">
          <fileset dir="@{product}/plugins" includes="org.eclipse.osgi_*.jar"/>
        </zipfileset>
      </zip>
      <!-- A plug-in's POM names these copies, so that it still builds after an upgrade. -->
      <copy todir="@{into}/sdk">
        <fileset dir="@{into}/plugins">
          <patternset refid="headless"/>
        </fileset>
        <regexpmapper from="^(.+?)_\d+\.\d+.*\.jar$$" to="\1.jar"/>
      </copy>
      <local name="runtime"/>
      <manifestclasspath property="runtime" jarfile="@{into}/sdk/runtime.jar">
        <classpath>
          <fileset dir="@{into}" includes="sdk/*.jar,lib/equinox.jar"/>
        </classpath>
      </manifestclasspath>
      <jar destfile="@{into}/sdk/runtime.jar">
        <manifest><attribute name="Class-Path" value="${runtime}"/></manifest>
      </jar>
      <chmod file="@{into}/truebus" perm="755"/>
    </sequential>
  </macrodef>

  <macrodef name="tarball">
    <attribute name="folder"/>
    <attribute name="name"/>
    <sequential>
      <tar destfile="${target}/@{name}.tar.gz" compression="gzip" longfile="posix">
        <tarfileset dir="@{folder}" prefix="truebus" excludes="truebus"/>
        <tarfileset dir="@{folder}" prefix="truebus" includes="truebus" filemode="755"/>
      </tar>
    </sequential>
  </macrodef>

  <macrodef name="zipfile">
    <attribute name="folder"/>
    <attribute name="name"/>
    <sequential>
      <zip destfile="${target}/@{name}.zip">
        <zipfileset dir="@{folder}" prefix="truebus" excludes="truebus"/>
        <zipfileset dir="@{folder}" prefix="truebus" includes="truebus" filemode="755"/>
      </zip>
    </sequential>
  </macrodef>

  <target name="cli-folder">
    <assemble product="${target}/products/org.truebus.product.cli/linux/gtk/x86_64"
        into="${target}/truebus"/>
  </target>

  <target name="cli" depends="cli-folder,javadoc" unless="quick">
    <copy todir="${target}/truebus/docs/api"><fileset dir="${javadoc}"/></copy>
    <tarball folder="${target}/truebus" name="truebus-cli-${version}"/>
    <zipfile folder="${target}/truebus" name="truebus-cli-${version}"/>
  </target>

  <target name="javadoc" unless="quick">
    <javadoc destdir="${javadoc}" windowtitle="TrueBus ${version} API" encoding="UTF-8"
        executable="${java.home}/bin/javadoc" failonerror="true" useexternalfile="true">
      <arg line="-quiet -notimestamp -Xdoclint:none --ignore-source-errors"/>
      <tag name="noimplement" description="Not to be implemented by plug-ins:"/>
      <tag name="model" enabled="false"/>
      <tag name="generated" enabled="false"/>
      <tag name="ordered" enabled="false"/>
      <fileset dir="${root}/bundles">
        <include name="org.truebus.baddata.support/src/main/java/**/*.java"/>
        <include name="org.truebus.core/src/main/java/**/*.java"/>
        <include name="org.truebus.engine/src/main/java/**/*.java"/>
        <include name="org.truebus.format.meters/src/main/java/**/*.java"/>
        <include name="org.truebus.io/src/main/java/**/*.java"/>
        <include name="org.truebus.model/src/main/java/**/*.java"/>
        <include name="org.truebus.model/target/emf/src/org/truebus/model/*.java"/>
        <include name="org.truebus.report/src/main/java/org/truebus/report/*/*.java"/>
        <include name="org.truebus.sparse/src/main/java/**/*.java"/>
        <include name="org.truebus.study/src/main/java/**/*.java"/>
        <include name="org.truebus.testkit/src/main/java/**/*.java"/>
        <exclude name="**/internal/**"/>
      </fileset>
      <classpath>
        <fileset dir="${target}/truebus" includes="plugins/*.jar,lib/*.jar"/>
      </classpath>
    </javadoc>
  </target>

  <property name="products" location="${target}/products/org.truebus.product.workbench"/>
  <property name="linux-x86_64" location="${products}/linux/gtk/x86_64"/>
  <property name="windows-x86_64" location="${products}/win32/win32/x86_64"/>
  <property name="macos-x86_64"
      location="${products}/macosx/cocoa/x86_64/Eclipse.app/Contents/Eclipse"/>
  <property name="macos-aarch64"
      location="${products}/macosx/cocoa/aarch64/Eclipse.app/Contents/Eclipse"/>

  <macrodef name="platform">
    <attribute name="name"/>
    <sequential>
      <assemble product="${@{name}}" into="${target}/@{name}"/>
      <copy todir="${target}/@{name}/docs/api" failonerror="false">
        <fileset dir="${javadoc}"/>
      </copy>
    </sequential>
  </macrodef>

  <target name="workbench-folder">
    <condition property="host" value="${macos-aarch64}"><os family="mac" arch="aarch64"/></condition>
    <condition property="host" value="${macos-x86_64}"><os family="mac"/></condition>
    <condition property="host" value="${windows-x86_64}" else="${linux-x86_64}">
      <os family="windows"/>
    </condition>
    <assemble product="${host}" into="${target}/truebus"/>
  </target>

  <target name="workbench" depends="workbench-folder" unless="quick">
    <property name="archive" value="truebus-workbench-${version}"/>
    <platform name="linux-x86_64"/>
    <platform name="windows-x86_64"/>
    <platform name="macos-x86_64"/>
    <platform name="macos-aarch64"/>
    <tarball folder="${target}/linux-x86_64" name="${archive}-linux-x86_64"/>
    <zipfile folder="${target}/windows-x86_64" name="${archive}-windows-x86_64"/>
    <tarball folder="${target}/macos-x86_64" name="${archive}-macos-x86_64"/>
    <tarball folder="${target}/macos-aarch64" name="${archive}-macos-aarch64"/>
  </target>
</project>
