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

// A figure 120 mm by 80 mm, for a column of that width. A PDF measures it in points.
func ExampleLink_PDF() {
	link := figure.Link{
		Address: "#model=baek2012&set=q:5&until=20&view=phase&show=equilibria",
		Zoom:    map[string][2]float64{"y": {0, 1}},
		Size:    figure.Size{Width: 120 * figure.Millimetre, Height: 80 * figure.Millimetre},
	}
	pdf, err := link.PDF(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s\n", regexp.MustCompile(`MediaBox \[.*?\]`).Find(pdf))
	// Output: MediaBox [0 0 340.16 226.77]
}

// These are named as in a link. The colouring belongs to the chart, and is ignored here.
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
