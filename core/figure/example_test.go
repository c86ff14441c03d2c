package figure_test

import (
	"context"
	"fmt"
	"log"
	"regexp"
	"strings"

	"saltus/core/figure"
	"saltus/core/study"
)

// A dose of 1 is given once in each unit of time, and half of the drug is gone by the next.
const doses = "x' = -log(2)*x; x(0) = 1; every 1: x -> x + 1"

func ExampleSVG() {
	request := study.Request{Study: "run", Source: doses, Until: new(5.0)}
	svg, err := figure.SVG(context.Background(), request, figure.Options{View: "series"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", regexp.MustCompile(`<title>.*?</title>`).Find(svg))
	// Output: <title>Time series of x</title>
}

func ExampleCSV() {
	request := study.Request{Study: "run", Source: doses, Until: new(5.0)}
	table, err := figure.CSV(context.Background(), request, figure.Options{Starts: []map[string]float64{{"x": 3}}})
	if err != nil {
		log.Fatal(err)
	}
	for _, line := range strings.Split(string(table), "\n")[:2] {
		fmt.Println(strings.TrimSpace(line))
	}
	// Output:
	// start number,t,x
	// 1,0,1
}

// The turn of three axes has no field. The colouring belongs to the chart, and is ignored here.
func ExampleOptions_viewOptions() {
	options := figure.Options{
		ViewOptions: map[string]any{"turn": []float64{60, 10}, "color": "rate"},
		Warned:      func(warning string) { fmt.Println(warning) },
	}
	if _, err := figure.SVG(context.Background(), study.Request{Study: "run", Model: "lorenz"}, options); err != nil {
		log.Fatal(err)
	}
	// Output: option: The view phase has no option color, so that is ignored.
}
