// Plainblur blurs a file as a Go program would without rcimg: with package
// imaging and the standard codecs.
package main

import (
	"log"
	"os"

	"github.com/disintegration/imaging"
)

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: plainblur IN OUT")
	}
	m, err := imaging.Open(os.Args[1])
	if err == nil {
		err = imaging.Save(imaging.Blur(m, 3), os.Args[2], imaging.JPEGQuality(90))
	}
	if err != nil {
		log.Fatal(err)
	}
}
