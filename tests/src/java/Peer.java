import java.io.*;
import java.lang.reflect.InvocationTargetException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.*;
import javax.tools.*;

/**
 * Compiles and runs many programs in one JVM. A request is a line "run" or "check", a line with a count,
 * and so many lines of source. An answer is its size on a line, and then its text.
 */
public class Peer {
    static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();
    static final JavaFileManager FILES = COMPILER.getStandardFileManager(null, null, null);

    public static void main(String[] arguments) throws Exception {
        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        PrintStream answers = System.out;
        for (String action; (action = requests.readLine()) != null; ) {
            StringBuilder source = new StringBuilder();
            for (int left = Integer.parseInt(requests.readLine()); left > 0; left--) {
                source.append(requests.readLine()).append('\n');
            }
            Map<String, ByteArrayOutputStream> classes = new HashMap<>();
            String answer = compile(source.toString(), classes);
            if (answer.isEmpty() && action.equals("run")) answer = run(classes);
            byte[] bytes = answer.getBytes(StandardCharsets.UTF_8);
            answers.print(bytes.length + "\n");
            answers.write(bytes);
            answers.flush();
        }
    }

    /** Gives a line for each error. */
    static String compile(String text, Map<String, ByteArrayOutputStream> classes) {
        var source = new SimpleJavaFileObject(URI.create("memory:/Main.java"), JavaFileObject.Kind.SOURCE) {
            public CharSequence getCharContent(boolean lenient) { return text; }
        };
        var inMemory = new ForwardingJavaFileManager<>(FILES) {
            public JavaFileObject getJavaFileForOutput(Location place, String name, JavaFileObject.Kind kind, FileObject from) {
                return new SimpleJavaFileObject(URI.create("memory:/" + name), kind) {
                    public OutputStream openOutputStream() {
                        classes.put(name, new ByteArrayOutputStream());
                        return classes.get(name);
                    }
                };
            }
        };
        StringBuilder errors = new StringBuilder();
        DiagnosticListener<JavaFileObject> listener = found -> {
            if (found.getKind() != Diagnostic.Kind.ERROR) return;
            String message = found.getMessage(Locale.ROOT).lines().findFirst().orElse("");
            errors.append("refused " + found.getLineNumber() + " " + message + "\n");
        };
        COMPILER.getTask(null, inMemory, listener, List.of("-proc:none"), null, List.of(source)).call();
        return errors.toString();
    }

    /** Gives the output, and the status with which etape should exit. */
    static String run(Map<String, ByteArrayOutputStream> classes) throws Exception {
        ClassLoader loader = new ClassLoader(null) {
            protected Class<?> findClass(String name) throws ClassNotFoundException {
                if (!classes.containsKey(name)) throw new ClassNotFoundException(name);
                byte[] code = classes.get(name).toByteArray();
                return defineClass(name, code, 0, code.length);
            }
        };
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        System.setOut(new PrintStream(output, true, StandardCharsets.UTF_8));
        int status = 0;
        try {
            loader.loadClass("Main").getMethod("main", String[].class).invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException uncaught) {
            status = 2;
        }
        return output.toString(StandardCharsets.UTF_8) + "exit " + status + "\n";
    }
}
