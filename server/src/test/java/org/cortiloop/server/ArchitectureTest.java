package org.cortiloop.server;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import org.cortiloop.drivers.stimulator.Stimulator;
import org.cortiloop.feedback.guard.Guard;
import org.cortiloop.server.live.stimulation.Stimulation;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("org.cortiloop");
    private static final String[] PURE = {
        "org.cortiloop.dsp..",
        "org.cortiloop.decoders..",
        "org.cortiloop.server.engine.core",
        "org.cortiloop.server.paradigm..",
        "org.cortiloop.server.training.classifier"
    };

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
