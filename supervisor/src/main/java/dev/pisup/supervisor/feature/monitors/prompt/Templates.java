package dev.pisup.supervisor.feature.monitors.prompt;

import com.hubspot.jinjava.Jinjava;
import com.hubspot.jinjava.JinjavaConfig;
import com.hubspot.jinjava.LegacyOverrides;
import com.hubspot.jinjava.interpret.RenderResult;
import com.hubspot.jinjava.interpret.TemplateError;
import com.hubspot.jinjava.lib.filter.ToJsonFilter;
import dev.pisup.supervisor.feature.monitors.definition.MonitorException;
import dev.pisup.supervisor.feature.monitors.definition.SearchPath;
import java.io.IOException;
import java.util.Map;
import java.util.regex.Pattern;

/** Renders templates. Jinjava is large, and loads when this class is first used. */
public final class Templates {
  /** A template that prints more fails. */
  private static final int MAX_OUTPUT_BYTES = 1024 * 1024;

  private static final JinjavaConfig CONFIG =
      JinjavaConfig.newBuilder()
          // Or else a value that looks like a template is rendered as one.
          .withNestedInterpretationEnabled(false)
          .withElResolver(new DataOnlyResolver())
          .withMaxOutputSize(MAX_OUTPUT_BYTES)
          .withMaxStringLength(MAX_OUTPUT_BYTES)
          .withKeepTrailingNewline(true)
          .withLegacyOverrides(
              LegacyOverrides.newBuilder()
                  .withUseNaturalOperatorPrecedence(true)
                  .withUseTrimmingForNotesAndExpressions(true)
                  .build())
          .build();

  private static final Pattern EXCEPTION_NAMES = Pattern.compile("([\\w.]*Exception: )+");

  private Templates() {}

  public static String file(String name, Map<String, ?> variables, SearchPath search)
      throws MonitorException {
    return text(name, search.template(name), variables, search);
  }

  /**
   * @param name what to call the template in an error
   */
  public static String text(
      String name, String template, Map<String, ?> variables, SearchPath search)
      throws MonitorException {
    Jinjava jinjava = new Jinjava(CONFIG);
    jinjava.registerFilter(new Dump());
    jinjava.registerTag(new DataOnlyLoop());
    jinjava.setResourceLocator(
        (included, charset, interpreter) -> {
          try {
            return search.template(included);
          } catch (MonitorException missing) {
            throw new IOException(missing.getMessage(), missing);
          }
        });
    RenderResult result = jinjava.renderForResult(template, variables);
    for (TemplateError error : result.getErrors()) {
      // An undefined name prints nothing; Jinjava calls even some syntax errors mere warnings.
      if (error.getItem() != TemplateError.ErrorItem.PROPERTY
          || error.getSeverity() == TemplateError.ErrorType.FATAL)
        throw new MonitorException(
            name
                + (error.getLineno() > 0 ? ":" + error.getLineno() : "")
                + ": "
                + EXCEPTION_NAMES.matcher(error.getMessage()).replaceAll(""));
    }
    return result.getOutput();
  }

  /** Nunjucks's name for {@code tojson}. */
  private static final class Dump extends ToJsonFilter {
    @Override
    public String getName() {
      return "dump";
    }
  }
}
