<?xml version="1.0" encoding="UTF-8"?>
<!-- Turns a product that p2 has materialized into the folder that users unpack. -->
<project name="distribution">
  <macrodef name="assemble">
    <attribute name="product"/>
    <attribute name="into"/>
    <sequential>
      <delete dir="@{into}"/>
      <mkdir dir="@{into}/lib"/>
      <copy todir="@{into}">
        <fileset dir="@{product}" includes="plugins/**,features/**"
            excludes="plugins/org.eclipse.osgi_*,plugins/org.truebus.launcher_*"/>
        <fileset dir="${root}/releng/distribution/files"/>
        <fileset dir="${root}" includes="README.md,docs/**,examples/**" excludes="**/target/**"/>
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

  <target name="cli" depends="cli-folder" unless="quick">
    <tarball folder="${target}/truebus" name="truebus-cli-${version}"/>
    <zipfile folder="${target}/truebus" name="truebus-cli-${version}"/>
  </target>
</project>
