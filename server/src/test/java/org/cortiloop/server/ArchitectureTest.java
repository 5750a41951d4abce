package org.cortiloop.server;

import static com.tngtech.archunit.base.DescribedPredicate.alwaysTrue;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.assignableTo;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.feedback.guard.Guard;
import org.cortiloop.server.engine.protocol.ParadigmType;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.cortiloop");
    private static final String SERVER = "org.cortiloop.server";
    private static final List<String> LAYERS =
            List.of("cli", "console", "bci2000", "training", "analysis", "paradigm", "live", "engine", "plot");
    private static final String[] PURE = {
        "org.cortiloop.dsp..",
        "org.cortiloop.decoders..",
        "org.cortiloop.server.engine.core",
        "org.cortiloop.server.paradigm..",
        "org.cortiloop.server.training.classifier"
    };

    @Test
    void eachLayerOfTheServerUsesOnlyThoseBelowIt() {
        var rule = layeredArchitecture().consideringOnlyDependenciesInLayers();
        for (String layer : LAYERS) {
            rule = rule.layer(layer).definedBy(SERVER + "." + layer + "..");
        }
        rule = rule.whereLayer(LAYERS.get(0)).mayNotBeAccessedByAnyLayer();
        for (int depth = 1; depth < LAYERS.size(); depth++) {
            rule = rule.whereLayer(LAYERS.get(depth))
                    .mayOnlyBeAccessedByLayers(LAYERS.subList(0, depth).toArray(String[]::new));
        }
        rule.whereLayer("live")
                .mayOnlyAccessLayers("engine")
                .whereLayer("paradigm")
                .mayOnlyAccessLayers("engine", "plot")
                .ensureAllClassesAreContainedInArchitectureIgnoring(resideOutsideOfPackage(SERVER + ".."))
                .check(PRODUCT);
    }

    @Test
    void noParadigmUsesAnotherAndTheKitUsesNone() {
        slices().matching(SERVER + ".paradigm.(*)..")
                .should()
                .notDependOnEachOther()
                .ignoreDependency(alwaysTrue(), resideInAPackage(SERVER + ".paradigm.kit.."))
                .check(PRODUCT);
    }

    @Test
    void theConsoleTheCommandsAndTheReportsKnowNoParadigm() throws IOException {
        noClasses()
                .that()
                .resideInAnyPackage(SERVER + ".console..", SERVER + ".cli..", SERVER + ".analysis..")
                .should()
                .dependOnClassesThat(resideInAPackage(SERVER + ".paradigm..")
                        .and(resideOutsideOfPackage(SERVER + ".paradigm.kit..")))
                .check(PRODUCT);

        // The other names are also those of phases, scenes or views.
        String[] names = ParadigmType.all().keySet().stream()
                .filter(name -> name.contains("-"))
                .toArray(String[]::new);
        for (String module : List.of("server", "feedback")) {
            try (Stream<Path> files =
                    Files.walk(Path.of(System.getProperty("cortiloop.root"), module, "src/main/resources"))) {
                assertThat(files.filter(file -> file.toString().matches(".*\\.(js|html|css)")))
                        .isNotEmpty()
                        .allSatisfy(page ->
                                assertThat(page).content(StandardCharsets.UTF_8).doesNotContain(names));
            }
        }
    }

    @Test
    void theEngineAndTheParadigmsStartNoThread() {
        noClasses()
                .that()
                .resideInAnyPackage(SERVER + ".engine..", SERVER + ".paradigm..")
                .should()
                .dependOnClassesThat(assignableTo(Thread.class).or(assignableTo(Executor.class)))
                .check(PRODUCT);
    }

    @Test
    void packagesFormNoCycle() {
        slices().matching("org.cortiloop.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void onlyTheGuardLoadsOrFiresAStimulatorAndOnlyASessionOpensOne() {
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName(Guard.class.getName())
                .should()
                .accessTargetWhere(com.tngtech.archunit.base.DescribedPredicate.describe(
                        "load or fire",
                        access -> access.getTargetOwner().isAssignableTo(Stimulator.class)
                                && Set.of("load", "fire").contains(access.getName())))
                .check(PRODUCT);
        noClasses()
                .that()
                .doNotHaveFullyQualifiedName(Stimulation.class.getName())
                .should()
                .accessTargetWhere(com.tngtech.archunit.base.DescribedPredicate.describe(
                        "building or arming a guard",
                        access -> access.getTargetOwner().isEquivalentTo(Guard.class)
                                && Set.of("<init>", "arm").contains(access.getName())))
                .check(PRODUCT);
    }

    @Test
    void theGuardStandsAlone() {
        com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes()
                .that()
                .resideInAPackage("org.cortiloop.feedback.guard")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "java..", "org.jspecify..", "..feedback.guard", "..drivers.stimulator", "..dsp.input")
                .check(PRODUCT);
    }

    @Test
    void signalProcessingUsesNoThreadAndNoSocket() {
        noClasses()
                .that()
                .resideInAPackage("org.cortiloop.dsp..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("java.util.concurrent..", "java.net..", "java.nio.channels..")
                .orShould()
                .dependOnClassesThat()
                .areAssignableTo(Thread.class)
                .check(PRODUCT);
    }

    @Test
    void theCoreReadsNoClockAndUsesNoMathematicsThatDiffersBetweenMachines() {
        Set<String> varying = Set.of(
                "sin",
                "cos",
                "tan",
                "exp",
                "log",
                "log10",
                "pow",
                "tanh",
                "atan2",
                "hypot",
                "random",
                "nanoTime",
                "currentTimeMillis");
        noClasses()
                .that()
                .resideInAnyPackage(PURE)
                .should()
                .callMethodWhere(com.tngtech.archunit.base.DescribedPredicate.describe(
                        "a clock or an inexact function",
                        call -> (call.getTargetOwner().isEquivalentTo(Math.class)
                                        || call.getTargetOwner().isEquivalentTo(System.class))
                                && varying.contains(call.getName())))
                .check(PRODUCT);
    }
}
