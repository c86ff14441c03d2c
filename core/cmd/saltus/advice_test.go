package main

import (
	"strings"
	"testing"

	"saltus/core/study"
)

func TestAFaultIsFollowedByItsFix(t *testing.T) {
	for source, want := range map[string]string{
		"x' = -x\r\nx(0) = 0,5":                 "write the line so:\n\nx(0) = 0.5\n",
		"ẋ = 1,\nΔx = −px, x = 1.\np=1; x(0)=0": "write the model so:\n\nx' = 1\nwhen x rises to 1: Δx = −p*x",
	} {
		if out := saltus(t, source, "run", "-"); out.code != exitBadInput || !strings.Contains(out.stderr, want) {
			t.Errorf("%s: got %+v, want %s", source, out, want)
		}
	}
}

func TestValuesAreReadAsInAModel(t *testing.T) {
	for option, want := range map[string]float64{
		"--set a=1e-3": 0.001, "--set a=1/3,": 1.0 / 3, "--set a=−0.4": -0.4, "--set a=2×10⁻¹": 0.2, "--init x(0)=-2;": -1,
	} {
		got := fromJSON[study.Run](t, sawtooth, "run - --until 1 "+option).State[0]
		if off := got - want; off*off > 1e-24 {
			t.Errorf("%s: x ends at %v, want %v", option, got, want)
		}
	}
	for value, want := range map[string]string{"0,4": "write 0.4", "35%": "write 0.35", "1,000": "write 1000", "1/2pi": "write 1/(2pi)"} {
		if out := saltus(t, sawtooth, "run", "-", "--set", "a="+value); out.code != exitBadInput || !strings.Contains(out.stderr, want) {
			t.Errorf("%s: got %+v, want %s", value, out, want)
		}
	}
}
