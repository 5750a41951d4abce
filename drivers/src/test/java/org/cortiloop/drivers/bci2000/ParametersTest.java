package org.cortiloop.drivers.bci2000;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParametersTest {
    @TempDir
    Path folder;

    @Test
    void readsShapesLabelsEscapesAndNestedMatrices() {
        Parameter list = Parameter.parse("A:B%20C list L= 5 a%20b %% %00 http://x %zz+ default // comment");
        assertThat(list.values()).containsExactly("a b", "%", "", "http://x", "zz+");
        assertThat(Parameter.parse("A intlist Short= 3 1").values()).containsExactly("1", "", "");

        Parameter menus =
                Parameter.parse("A matrix M= 3[one] {matrix 1{x y} c %} { list 1 { matrix 1 1 deep } } %7bno%7d");
        assertThat(menus.columns().labels()).containsExactly("one");
        assertThat(menus.nested(0).columns().labels()).containsExactly("x", "y");
        assertThat(menus.nested(0).values()).containsExactly("c", "");
        assertThat(menus.nested(1).nested(0).value(0, 0)).isEqualTo("deep");
        assertThat(menus.isNested(2)).isFalse();
        assertThat(menus.value(2)).isEqualTo("{no}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", " ", "a b", "{x}", "5%20", "//", "gr\u00FCn \u8111"})
    void anEscapedTextReadsBack(String text) {
        assertThat(Parameter.parse("A list L= 2 " + Parameter.escape(text) + " end")
                        .values())
                .containsExactly(text, "end");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "500ms|s|0.5",
                "1/2s|s|0.5",
                "2:30|s|150",
                "1:00:01.5|s|3601.5",
                "0,5s|s|0.5",
                "15/2Hz|Hz|7.5",
                "1.5kHz|Hz|1500",
                "256hz|Hz|256",
                "30muV|V|3e-5",
                "(1+2)*2|s|6",
                "3Hz|s|NaN",
                "1,000Hz|Hz|NaN",
                "1/0|s|NaN",
                "auto|s|NaN"
            })
    void convertsQuantities(String text, String symbol, double value) {
        assertThat(Quantity.of(text).map(quantity -> quantity.in(symbol, 0)).orElse(Double.NaN))
                .isEqualTo(Double.valueOf(value));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
    void aLaterFileWinsHoweverItIsSaved(String charset) throws IOException {
        Path first = Files.writeString(folder.resolve("a.prm"), "S int /Kept= 1\nS string Name= old\n");
        Path second =
                Files.write(folder.resolve("b.txt"), "\r\nOther\tstring\tNAME= gr\u00FCn%20x\r\n".getBytes(charset));
        assertThat(Parameters.areIn(second)).isTrue();
        Parameters all = Parameters.read(first);
        all.load(Parameters.read(second));
        assertThat(all.get("name").value(0)).isEqualTo("gr\u00FCn x");
        assertThat(all.get("kept").value(0)).isEqualTo("1");
        assertThat(all.originOf("Name")).contains(new Parameters.Origin(second, 2, "Other"));
    }

    @Test
    void aStrayByteSpoilsNoOtherLine() throws IOException {
        Path file = Files.writeString(folder.resolve("a.prm"), "S string Name= gr\u00FCn\nS int A= 1 // ");
        Files.write(file, new byte[] {(byte) 0xB5}, StandardOpenOption.APPEND);
        assertThat(Parameters.read(file).get("Name").value(0)).isEqualTo("gr\u00FCn");
    }

    @Test
    void aLineThatIsNoParameterIsNeverPassedOver() throws IOException {
        Path file = Files.writeString(folder.resolve("a.prm"), "S int A= 1\nS int ModelOrder=20 16 0 %\n");
        assertThatThrownBy(() -> Parameters.read(file)).hasMessageContainingAll("line 2", "ModelOrder");
        assertThat(Parameters.areIn(Files.writeString(folder.resolve("p.yaml"), "# an int x= 1\nfeatures: {}")))
                .isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "C?,cz,true",
        "C?,CP3,false",
        "*P*,Cp3,true",
        "C[1-4],C3,true",
        "C[1-4],C5,false",
        "C[!z],Cz,false",
        "C[3z],Cz,true",
        "a.b,axb,false"
    })
    void matchesWildcards(String pattern, String name, boolean fits) {
        assertThat(Wildcard.of(pattern).test(name)).isEqualTo(fits);
    }
}
