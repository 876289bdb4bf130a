<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.pisup</groupId>
    <artifactId>pisup-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>cli</artifactId>
  <description>The pisup command: wiring, subcommands and end-to-end tests.</description>

  <properties>
    <dist>${project.build.directory}/dist</dist>
    <!-- The JDK from which the npm package's runtime is made. -->
    <runtime.jdk>${java.home}</runtime.jdk>
    <e2e.threads>3</e2e.threads>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.pisup</groupId>
      <artifactId>policy</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.pisup</groupId>
      <artifactId>features</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.pisup</groupId>
      <artifactId>pty-bridge</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.pisup</groupId>
      <artifactId>tui</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.5.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <version>4.3.0</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <finalName>pisup</finalName>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <outputDirectory>${dist}</outputDirectory>
          <archive>
            <manifest>
              <mainClass>dev.pisup.cli.Main</mainClass>
              <addClasspath>true</addClasspath>
              <classpathPrefix>lib/</classpathPrefix>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
            <manifestEntries>
              <!-- These come first, since finding a resource opens every jar before its own. -->
              <Class-Path>lib/pty-bridge-${project.version}.jar lib/shell-${project.version}.jar lib/ansi-${project.version}.jar lib/features-${project.version}.jar lib/policy-${project.version}.jar</Class-Path>
              <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${dist}/lib</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
          <execution>
            <id>tools-for-tests</id>
            <phase>pre-integration-test</phase>
            <goals>
              <goal>copy</goal>
            </goals>
            <configuration>
              <artifactItems>
                <artifactItem>
                  <groupId>com.google.googlejavaformat</groupId>
                  <artifactId>google-java-format</artifactId>
                  <version>1.28.0</version>
                  <classifier>all-deps</classifier>
                </artifactItem>
              </artifactItems>
              <outputDirectory>${project.build.directory}/test-tools</outputDirectory>
              <stripVersion>true</stripVersion>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <!-- A library or a page that an earlier build left would be shipped. -->
            <id>drop-leftovers</id>
            <phase>prepare-package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${dist}/lib"/>
                <delete dir="${dist}/docs"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <delete dir="${dist}/bin"/>
                <copy todir="${dist}">
                  <fileset dir="src/main/dist"/>
                  <fileset dir=".." includes="LICENSE NOTICE.md README.md docs/**"/>
                </copy>
                <chmod file="${dist}/bin/pisup" perm="755"/>
                <!-- A class archive older than the launcher is stale; so is a build older than a source. -->
                <touch file="${dist}/bin/pisup"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <trimStackTrace>true</trimStackTrace>
          <properties>
            <configurationParameters>
              junit.jupiter.execution.parallel.enabled = true
              junit.jupiter.execution.parallel.mode.default = concurrent
              junit.jupiter.execution.parallel.config.strategy = fixed
              junit.jupiter.execution.parallel.config.fixed.parallelism = ${e2e.threads}
              junit.jupiter.execution.parallel.config.fixed.max-pool-size = ${e2e.threads}
            </configurationParameters>
          </properties>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>release</id>
      <activation>
        <property>
          <name>!quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>release</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <exec executable="${dist}/bin/pisup">
                      <arg value="prepare"/>
                      <arg value="--installed"/>
                    </exec>
                    <mkdir dir="${dist}/completions"/>
                    <exec executable="${dist}/bin/pisup" output="${dist}/completions/pisup.bash" failonerror="true">
                      <arg line="completions bash"/>
                    </exec>
                    <exec executable="${dist}/bin/pisup" output="${dist}/completions/_pisup" failonerror="true">
                      <arg line="completions zsh"/>
                    </exec>
                    <exec executable="${dist}/bin/pisup" output="${dist}/completions/pisup.fish" failonerror="true">
                      <arg line="completions fish"/>
                    </exec>
                    <tar destfile="${project.build.directory}/pisup-${project.version}.tar.gz" compression="gzip">
                      <tarfileset dir="${dist}" prefix="pisup-${project.version}" excludes="bin/pisup archive/**"/>
                      <tarfileset dir="${dist}" prefix="pisup-${project.version}" includes="bin/pisup" filemode="755"/>
                    </tar>
                    <exec executable="${project.basedir}/../scripts/pack-npm" failonerror="true">
                      <arg value="${runtime.jdk}"/>
                      <arg value="${project.version}"/>
                      <arg value="${project.build.directory}"/>
                    </exec>
                    <!-- The end-to-end tests run on the unpacked package. -->
                    <exec executable="${project.build.directory}/npm/package/bin/pisup">
                      <arg value="prepare"/>
                      <arg value="--installed"/>
                    </exec>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
