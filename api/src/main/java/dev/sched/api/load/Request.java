package dev.sched.api.load;

import dev.sched.compiler.check.Overrides;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;

/** A model file, and what the caller changes in it. */
public record Request(Path model, Overrides overrides, Feed feed) {
  public static Request of(Path model) {
    return new Request(model, Overrides.NONE, Feed.NONE);
  }

  public Request withParam(String name, String value) {
    Map<String, String> params = new LinkedHashMap<>(overrides.params());
    params.put(name, value);
    return new Request(model, new Overrides(params, overrides.from(), overrides.length()), feed);
  }

  public Request withStart(String from) {
    return new Request(model, new Overrides(overrides.params(), from, overrides.length()), feed);
  }

  public Request withLength(String length) {
    return new Request(model, new Overrides(overrides.params(), overrides.from(), length), feed);
  }

  public Request withFeed(Feed changed) {
    return new Request(model, overrides, changed);
  }
}
