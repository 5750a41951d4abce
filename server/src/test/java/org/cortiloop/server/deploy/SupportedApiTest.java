package org.cortiloop.server.deploy;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cortiloop.drivers.serial.SerialPorts;
import org.cortiloop.dsp.testing.Prerequisites;
import org.junit.jupiter.api.Test;

/** The Javadoc's lists in pom.xml say which classes are supported; see docs/libraries.md. */
class SupportedApiTest {
    private static final Path ROOT = Prerequisites.PROJECT_ROOT;
    private static final Pattern QUALIFIED_NAME = Pattern.compile("\\b(?:[a-z]\\w*\\.)+[A-Z][\\w$]*");

    @Test
    void theSignaturesAreThoseThatWerePromised() throws Exception {
        List<String> present = types().stream()
                .flatMap(type -> signaturesOf(type)
                        .map(signature -> type.getName() + ": "
                                + signature.replaceAll("\\b(java\\.lang|org\\.cortiloop)\\.", "")))
                .toList();
        Path draft = Files.createDirectories(ROOT.resolve("server/target")).resolve("supported-api.txt");
        Files.write(draft, present);
        List<String> promised = Files.readAllLines(ROOT.resolve("deploy/supported-api.txt"));

        assertThat(promised.stream().filter(line -> !present.contains(line)))
                .as("Promised, and gone or changed. This breaks users' programs: keep the old form beside the new")
                .isEmpty();
        assertThat(present.stream().filter(line -> !promised.contains(line)))
                .as("New. Hide it, or exclude its class in pom.xml, or promise it for ever: copy %s to deploy/", draft)
                .isEmpty();
    }

    @Test
    void noSignatureNamesAnInternalTypeOrALibrarys() throws Exception {
        List<Class<?>> types = types();
        assertThat(types)
                .allSatisfy(type -> assertThat(foreignTypesIn(type, types))
                        .as(type.getName())
                        .isEmpty());
        assertThat(foreignTypesIn(SerialPorts.class, types)).contains("com.fazecast.jSerialComm.SerialPort");
    }

    @Test
    void theDocsNameEachPackageAndException() throws IOException {
        String page = Files.readString(ROOT.resolve("docs/libraries.md"));
        listed("include")
                .forEach(folder ->
                        assertThat(page).contains("`" + folder.replace("/*", "").replace('/', '.') + "`"));
        listed("exclude")
                .forEach(file -> assertThat(page).contains("`" + Path.of(file).getFileName() + "`"));
    }

    @Test
    void theExamplePlugInNeedsNothingElse() throws Exception {
        List<String> supported = types().stream().map(Class::getName).toList();
        try (Stream<Path> files = Files.walk(ROOT.resolve("deploy/examples/cyton/src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).toList()) {
                assertThat(QUALIFIED_NAME
                                .matcher(Files.readString(file))
                                .results()
                                .map(MatchResult::group)
                                .filter(name -> name.startsWith("org.cortiloop.")))
                        .isSubsetOf(supported);
            }
        }
    }

    private static List<String> listed(String element) throws IOException {
        return Pattern.compile("<" + element + ">org/cortiloop/(.*)\\.java<")
                .matcher(Files.readString(ROOT.resolve("pom.xml")))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    private static List<Class<?>> types() throws IOException, ClassNotFoundException {
        List<String> excluded = listed("exclude");
        List<Class<?>> types = new ArrayList<>();
        for (String pattern : listed("include")) {
            String folder = pattern.replace("*", "");
            try (Stream<Path> files =
                    Files.list(ROOT.resolve(folder.split("/")[0] + "/src/main/java/org/cortiloop/" + folder))) {
                for (Path file : files.toList()) {
                    String name = folder + file.getFileName().toString().replace(".java", "");
                    if (!excluded.contains(name) && !name.endsWith("package-info")) {
                        addIfVisible(Class.forName("org.cortiloop." + name.replace('/', '.')), types);
                    }
                }
            }
        }
        types.sort(Comparator.comparing(Class::getName));
        return types;
    }

    private static void addIfVisible(Class<?> type, List<Class<?>> types) {
        if (isVisible(type.getModifiers())) {
            types.add(type);
            Arrays.stream(type.getDeclaredClasses()).forEach(nested -> addIfVisible(nested, types));
        }
    }

    private static Stream<String> signaturesOf(Class<?> type) {
        Stream<String> parents = Stream.concat(
                        Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
                .filter(parent -> parent != Object.class)
                .map(parent -> "is a " + parent.getTypeName());
        Stream<String> fields = Stream.of(type.getDeclaredFields())
                .filter(field -> isVisible(field.getModifiers()))
                .map(Field::toGenericString);
        Stream<String> calls = Stream.concat(
                        Stream.<Executable>of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
                .filter(call -> isVisible(call.getModifiers())
                        && !call.isSynthetic()
                        && !call.getName().matches("equals|hashCode|toString"))
                .map(Executable::toGenericString);
        return Stream.concat(
                Stream.of(type.toGenericString()),
                Stream.of(parents, fields, calls)
                        .flatMap(Function.identity())
                        .map(signature ->
                                signature.replace(type.getName() + ".", "").replace("synchronized ", ""))
                        .sorted());
    }

    private static List<String> foreignTypesIn(Class<?> type, List<Class<?>> supported) {
        return signaturesOf(type)
                .flatMap(signature -> QUALIFIED_NAME.matcher(signature).results())
                .map(MatchResult::group)
                .filter(name -> !name.startsWith("java.")
                        && supported.stream().noneMatch(known -> known.getName().equals(name)))
                .toList();
    }

    private static boolean isVisible(int modifiers) {
        return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
    }
}
