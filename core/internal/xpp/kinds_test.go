package xpp_test

import (
	"math"
	"strings"
	"testing"

	"saltus/core/internal/xpp"
	"saltus/core/study"
)

// statementsOf returns a model's text on one line, without its comments, start values of 0 and defaults.
func statementsOf(text string) string {
	var kept []string
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" && line[0] != '#' && !strings.HasPrefix(line, "default") && !strings.HasSuffix(line, "(0) = 0") {
			kept = append(kept, line)
		}
	}
	return strings.Join(kept, "; ")
}

func TestRandomFilesAndStopsKeepTheirMeaning(t *testing.T) {
	for file, want := range map[string]string{
		"wiener w\nx'=-x+2*w":                                   "dx = -x*dt + 2*dW",
		"w a,b\nq=x*(1+a)\nx'=(q-b)/2\ny'=a\naux z=q":           "dx = x/2*dt + x/2*dW1 - 1/2*dW2; dy = 0*dt + dW1",
		"wiener n\nf(u)=u*n\nW'=f(3)-dt\npar dt=1,dW=2":         "dW = -dt_*dt + 3*dW1; dt_ = 1; dW_ = 2",
		"wiener w\nx(t+1)=x+w*w":                                "w = normal(0, 1); x(t+1) = x + w*w",
		"x(t+1)=poisson(x)+normal(0,2)+ran(uniform)\np uniform": "x(t+1) = poisson(x) + normal(0, 2) + uniform(0, uniform_); uniform_ = 0",
		"x'=1\ny'=0\ng 1 x-1 {x=ran(1);y=x}":                    "x' = 1; y' = 0; when x rises to 1: x -> drawn, y -> drawn; drawn = uniform(0, 1)",
		"x'=1\ny'=0\ng 1 x-1 {x=if(ran(1)<.5)then(0)else(x);y=if(ran(1)<.5)then(1)else(y)}": "x' = 1; y' = 0; " +
			"when x rises to 1: x -> if(uniform(0, 1) < 0.5, 0, x), y -> if(uniform(0, 1) < 0.5, 1, y)",
		"x'=1\ng 0 t {x=normal(1,2)}":                  "x' = 1; x(0) = normal(1, 2)",
		"x[1..1]'=1\nx[1..1](0)=ran(2)":                "x1' = 1; x1(0) = uniform(0, 2)",
		"markov z 2\n{7} {x}\n{2} {0}\nx'=z\ninit z=1": "x' = z; z(0) = 1; randomly at rate if(z == 0, x, 0): z -> 1; randomly at rate if(z == 1, 2, 0): z -> 0",
		"x'=1\ng 1 x-1 {arret=1;x=0}":                  "x' = 1; when x rises to 1: stop, x -> 0",
		"x'=1\ng 1 x-1 {arret=if(t>2)then(1)else(0)}":  "x' = 1; when x rises to 1 if t > 2: stop",
	} {
		if got := statementsOf(convert(t, file+"\ndone").Text); got != want {
			t.Errorf("%s\ngot  %s\nwant %s", file, got, want)
		}
	}
}

func TestModelsOfEachKindComeBack(t *testing.T) {
	for _, model := range []string{
		"x(t+1) = x*exp(1 - x(t - 2)); x(0) = 0.5",
		"x' = -x(t - 1); x(0) = 1",
		"x' = -x(t - 1); x(0) = 2; history x = 1 + t",
		"dx = -x*dt + x*dW1 - 2*dW2; dy = (x - y)*dt + dW2; x(0) = 1; y(0) = 1",
		"x' = -x; x(0) = 1; every 1: x -> x + normal(0, 1) + poisson(2)",
		"x' = -x; x(0) = uniform(0, 2)",
		"x(t+1) = x/2; x(0) = normal(1, 2)",
		"x' = -x; randomly at rate 2*x if x < 3: x -> x + 1; x(0) = 1",
		"x' = -x; when x falls to 0.5 if t > 0.1: stop, x -> 2; x(0) = 1",
	} {
		want := strings.Split(model, "; ")
		got := statementsOf(convert(t, convert(t, model).Text).Text)
		for _, statement := range want {
			if !strings.Contains(got+";", statement+";") || strings.Count(got, ";") != len(want)-1 {
				t.Errorf("got  %s\nwant %s", got, model)
				break
			}
		}
	}
}

func TestADrawThatIsReadTwiceIsSavedAsOne(t *testing.T) {
	for model, want := range map[string]string{
		"u = uniform(1, 3); v = 2*u; every 1: x -> u, y -> v": "{drawn1=1+ran(3-1);x=drawn1;y=2*drawn1;",
		"every 1 if uniform(0, 1) < 0.5: x -> 1, y -> 2":      "{drawn1=ran(1)<0.5;x=if(drawn1)then(1)else(x);y=if(drawn1)then(2)else(y);",
	} {
		if got := convert(t, "x' = 1; y' = 1; x(0) = 0; y(0) = 0;"+model).Text; !strings.Contains(got, want) {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}

func TestASharedDrawComesBackAsOne(t *testing.T) {
	const want = "x' = 1; y' = 1; every 1 if drawn2: x -> 1, y -> 2; drawn1 = normal(0, 1); drawn2 = uniform(0, 1) < 0.5; x(0) = drawn1; y(0) = 2*drawn1"
	file := convert(t, "x' = 1; y' = 1; u = normal(0, 1); x(0) = u; y(0) = 2*u; every 1 if uniform(0, 1) < 0.5: x -> 1, y -> 2").Text
	if got := statementsOf(convert(t, file).Text); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func TestAGivenStartValueReplacesADraw(t *testing.T) {
	got := solve[*study.Conversion](t, study.Request{Study: "convert", Source: "x' = -x; x(0) = normal(0, 1)", Init: map[string]float64{"x": 3}}).Text
	if !strings.Contains(got, "init x=3") || strings.Contains(got, "normal") {
		t.Errorf("got\n%s", got)
	}
}

// The values are XPPAUT 6.11's.
func TestTablesInFiles(t *testing.T) {
	tables := map[string]string{"lines.tab": "3\r\n0\r\n2\r\n1\r\n5 remark\r\n6\r\n", "steps.tab": "i3\n0\n2\n1\n5\n6\n", "cubic.tab": "s5\n0\n4\n1\n5\n6\n0\n9\n", "other.tab": "no\ntable"}
	read := func(name string) string { return tables[name] }
	for call, want := range map[string]float64{
		"f(.6)": 3.4, "f(-1.5)": -5, "f(2.5)": 6.5, "g(.6)": 1, "g(1.9)": 5, "g(-.5)": 1, "g(-1.5)": -5, "g(2.5)": 6.5,
		"h(1.5)": 6.125, "h(.5)": 3, "h(3.5)": 4.5,
	} {
		source := xpp.WithTables("table f lines.tab\ntab g steps.tab # by steps\nt h cubic.tab\nx'="+call+"\ndone", read)
		agree(t, 1, runUntil(t, source, 1).State, []float64{want}, 1e-12)
	}
	if _, err := xpp.Import(xpp.WithTables("x'=1\ntable f other.tab", read)); err == nil || !strings.Contains(err.Error(), "other.tab") {
		t.Errorf("got %v", err)
	}
}

func TestHexadecimalValues(t *testing.T) {
	run := runUntil(t, "x'=a+b\npar a=0x10,b=-0X1.8p-1\ninit x=0xA\ndone", 1)
	if math.Abs(run.State[0]-25.25) > 1e-12 || len(run.Warnings) != 3 || !strings.Contains(run.Warnings[0], "0x10 as hexadecimal") {
		t.Errorf("got %v and %q", run.State, run.Warnings)
	}
}
