package org.cortiloop.dsp.expression;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import org.cortiloop.dsp.input.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            1+2*3-4/8                         # 6.5
            8/4/2-1-1                         # -1
            -2^2+2^-1                         # -3.5
            -1/60/(1/60+1/60+1/60+1/30)       # -0.2
            1e2+.5+0x10                       # 116.5
            1<2&&2<=2&&3>2&&3>=3&&1!=2&&1~=2  # 1
            1||0&&0                           # 1
            !0&&~(1==2)                       # 1
            0?1:0?2:3                         # 3
            mod(7,4)+abs(-1)+sqrt(9)          # 7
            bit(5,2)+bits(0xF0,4,3)           # 8
            ''                                # 0
            """)
    void followsTheUsualPrecedence(String text, double value) {
        assertThat(Expression.constant(text)).isCloseTo(value, within(1e-12));
    }

    @Test
    void readsVariablesAndSignals() {
        String text = "(Feedback)&&(TargetCode==2) ? signal( 2, 1 ) : -1";
        List<String> names = Expression.variablesOf(text);
        assertThat(names).containsExactly("Feedback", "TargetCode", "Signal(2,1)");
        Expression compiled = Expression.compile(text, names::indexOf);
        assertThat(compiled.of(new double[] {1, 2, 0.25})).isEqualTo(0.25);
        assertThat(compiled.of(new double[] {1, 3, 0.25})).isEqualTo(-1);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '#', textBlock = """
            (a==1       # ends too early
            a=1         # unexpected '='
            a b         # unexpected 'b'
            a:=1;a      # assignments
            !a==1       # parentheses
            rand(1)     # no such function
            Signal(a,1) # plain numbers
            """)
    void saysWhatIsWrong(String text, String cause) {
        assertThatThrownBy(() -> Expression.variablesOf(text))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(cause);
    }

    @Test
    void refusesWhatWouldOverflowTheStack() {
        assertThatThrownBy(() -> Expression.constant("(".repeat(5000))).hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> Expression.constant("-".repeat(5000))).hasMessageContaining("nested too deeply");
        assertThatThrownBy(() -> Expression.constant("1+".repeat(5000))).hasMessageContaining("longer than");
        assertThat(Expression.constant("1+".repeat(999) + "1")).isEqualTo(1000);
    }
}
