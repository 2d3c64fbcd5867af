package dev.sched.compiler.generate;

import com.palantir.javapoet.JavaFile;
import dev.sched.runtime.graph.Graph;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles generated source against the runtime module alone, and loads it, without any file. */
final class InMemoryJavac extends ClassLoader {
  private final Map<String, ByteArrayOutputStream> classes = new HashMap<>();

  private InMemoryJavac() {
    super(Graph.class.getClassLoader());
  }

  /** Empty where no compiler is at hand, or the runtime's classes lie in no file. */
  static Optional<Class<?>> load(JavaFile source) {
    JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
    CodeSource runtime = Graph.class.getProtectionDomain().getCodeSource();
    if (javac == null || runtime == null || !runtime.getLocation().getProtocol().equals("file")) {
      return Optional.empty();
    }
    InMemoryJavac loader = new InMemoryJavac();
    StringWriter log = new StringWriter();
    try (JavaFileManager files =
        loader.new Capture(javac.getStandardFileManager(null, null, StandardCharsets.UTF_8))) {
      String classPath = new File(runtime.getLocation().toURI()).getPath();
      List<String> options = List.of("-proc:none", "-g:none", "-nowarn", "-cp", classPath);
      if (!javac
          .getTask(log, files, null, options, null, List.of(source.toJavaFileObject()))
          .call()) {
        throw new IllegalStateException("generated code does not compile: " + log);
      }
      return Optional.of(loader.loadClass(source.packageName() + "." + source.typeSpec().name()));
    } catch (IOException | URISyntaxException | ClassNotFoundException fault) {
      throw new IllegalStateException("generated code cannot be loaded", fault);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    ByteArrayOutputStream bytes = classes.get(name);
    if (bytes == null) {
      throw new ClassNotFoundException(name);
    }
    return defineClass(name, bytes.toByteArray(), 0, bytes.size());
  }

  private final class Capture extends ForwardingJavaFileManager<JavaFileManager> {
    Capture(JavaFileManager files) {
      super(files);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String name, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(URI.create("memory:///" + name), kind) {
        @Override
        public OutputStream openOutputStream() {
          return classes.computeIfAbsent(name, key -> new ByteArrayOutputStream());
        }
      };
    }
  }
}
