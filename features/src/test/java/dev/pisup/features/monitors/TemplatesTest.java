package dev.pisup.features.monitors;

import static dev.pisup.features.monitors.Rig.HOME;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pisup.features.monitors.definition.MonitorException;
import dev.pisup.features.monitors.definition.SearchPath;
import dev.pisup.features.monitors.prompt.Templates;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TemplatesTest {
  private Rig rig;

  @BeforeEach
  void rig(@TempDir Path home) throws IOException {
    rig = new Rig(home);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
      {{ said }}                                                                ; <b> {{ 6 * 7 }} {% if %}
      {% set copy = said %}{{ copy | trim }}                                    ; <b> {{ 6 * 7 }} {% if %}
      a{{ nothing }}{{ nothing.deeper }}{{ block.nothing }}{{ said.class }}b    ; ab
      {% if blank %}a{% elif iteration > 0 %}b{% else %}c{% endif %}            ; b
      {% for x in block.list %}{{ loop.index }}{{ x | upper }}{% endfor %}      ; 1X2Y
      {% for key, value in block %}{{ key }}{% endfor %}                        ; list
      {{ block | dump }} {{ block.list | join('+') }} {{ block.list[1] }}       ; {"list":["x","y"]} x+y y
      {{ nothing | default('none') }} {{ 'yes' if said is defined else 'no' }}  ; none yes
      {{ 'x' in block.list and block.list | length == 2 }}                      ; true
      {% macro twice(x) %}{{ x }}{{ x }}{% endmacro %}{{ twice(iteration) }}    ; 22
      """)
  void rendersNunjucksAndLeavesValuesAsTheyAre(String template, String expected)
      throws MonitorException {
    assertThat(render(template)).isEqualTo(expected);
  }

  @Test
  void aProjectsTemplateHidesTheUsersOnlyOnceTrusted() throws Exception {
    rig.write("~/.pi/agent/templates/a.md", "mine");
    rig.write(".pi/templates/a.md", "theirs");
    rig.write(".pi/templates/b.md", " too");
    String both = "{% include 'a.md' %}{% include 'b.md' %}";
    assertThat(render(both)).isEqualTo("mine too");
    assertThat(rig.configs.allRequests()).hasSize(1);
    rig.trust();
    assertThat(render(both)).isEqualTo("theirs too");
  }

  @Test
  void loopsThatPrintNothingStillEnd() {
    String endless = "{% for a in range(1000) %}".repeat(5) + "{% endfor %}".repeat(5);
    assertThatThrownBy(() -> render(endless)).hasMessageContaining("more than 100000 rounds");
    String wordy = "{% for a in range(90000) %}" + "a".repeat(90_000) + "{% endfor %}";
    assertThatThrownBy(() -> render(wordy)).hasMessageContaining("limit of 1,048,576");
  }

  @Test
  void includesAndInheritsAcrossTheFolders() throws Exception {
    rig.write("~/.pi/agent/templates/base.md", "[{% block body %}{% endblock %}]");
    assertThat(
            render(
                "{% extends 'base.md' %}{% block body %}{% include '_shared/iteration-grace.md' %}{% endblock %}"))
        .startsWith("[This monitor has already corrected the agent 2 times in a row")
        .endsWith("]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      quoteCharacter = '`',
      textBlock =
          """
          {{ said.getClass() }}             ; cannot call getClass()
          {{ said.toUpperCase() }}          ; cannot call toUpperCase()
          {{ said | render }}               ; render is not available
          {{ said | striptags }}            ; striptags is not available
          {{ block.list | map('render') }}  ; map is not available
          {% if blank %}{{ said | nope }}{% endif %} ; test:1: the filter nope
          {% for class, bytes in [said] %}{% endfor %} ; several names
          {% if said %}                     ; test:1
          {% iff said %}                    ; iff
          {% include '../private.md' %}     ; no template ../private.md
          {% include 'link.md' %}           ; no template link.md
          {% include '../SKILL.md' %}       ; no template ../SKILL.md
          {% include 'again.md' %}          ; cycle
          """)
  void refusesJavaOtherFoldersAndMistakes(String template, String message) throws IOException {
    rig.write(HOME + "again.md", "{% include 'again.md' %}");
    Files.createSymbolicLink(
        rig.places.resolve(HOME + "link.md"), rig.write("~/.pi/agent/private.md", "private"));
    assertThatThrownBy(() -> render(template))
        .isInstanceOf(MonitorException.class)
        .hasMessageContaining(message);
  }

  @Test
  void anAbsoluteNameAndAProjectFolderThatLeadsElsewhereFindNothing() throws IOException {
    Path file = rig.write("~/notes/private.md", "private");
    Files.createSymbolicLink(
        Files.createDirectories(rig.places.resolve(".pi")).resolve("templates"), file.getParent());
    for (String name : List.of(file.toString(), "private.md"))
      assertThatThrownBy(() -> render("{% include '" + name + "' %}"))
          .hasMessageContaining("no template");
  }

  private String render(String template) throws MonitorException {
    return Templates.text(
        "test",
        template,
        Map.of(
            "said",
            "<b> {{ 6 * 7 }} {% if %}",
            "blank",
            "",
            "iteration",
            2,
            "block",
            Map.of("list", List.of("x", "y"))),
        new SearchPath(rig.configs));
  }
}
