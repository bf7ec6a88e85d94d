#!/bin/sh
# Makes the files in this folder with other people's encoders, from a drawn
# picture. NAME.want.png is what the same tools read from NAME.
# Needs ImageMagick, libvips, libjpeg-turbo, libwebp, libtiff and ExifTool.
set -eu
cd "$(dirname "$0")"
im=${MAGICK:-magick}
t=$(mktemp -d)
trap 'rm -r "$t"' EXIT

$im -size 37x27 gradient:gold-navy -fill red -draw 'circle 12,10 18,12' \
    -fill lime -draw 'rectangle 25,3 33,20' -depth 8 -strip "$t/rgb.ppm"
$im "$t/rgb.ppm" \( -size 37x27 radial-gradient:white-black \) -alpha off \
    -compose copy_opacity -composite -depth 8 -strip "PNG32:$t/rgba.png"
rgb=$t/rgb.ppm rgba=$t/rgba.png

cjpeg -sample 2x2 -restart 2B "$rgb" >420-restarts.jpg
cjpeg -sample 2x2 -progressive -restart 5B "$rgb" >progressive-restarts.jpg
cjpeg -sample 2x2,2x1,1x2 "$rgb" >mixed-sampling.jpg
cjpeg -sample 3x1 "$rgb" >thirds.jpg
cjpeg -rgb "$rgb" >rgb.jpg
cjpeg -grayscale "$rgb" >grey.jpg
echo '0; 1 2;' >"$t/scans" && cjpeg -scans "$t/scans" "$rgb" >two-scans.jpg
$im "$rgb" -colorspace cmyk -sampling-factor 2x2 ycck.jpg

$im "$rgba" -interlace PNG PNG64:interlaced16.png
$im "$rgba" -colors 12 -define png:bit-depth=4 PNG8:palette.png

$im "$rgb" -depth 16 -define tiff:endian=msb -interlace plane -compress lzw planar16.tif
$im "$rgba" -colorspace gray -define tiff:tile-geometry=16x16 -compress zip grey-alpha-tiles.tif
$im "$rgb" -colorspace cmyk -compress rle cmyk.tif
$im "$rgb" -colors 16 -compress zstd TIFF64:big-palette.tif
$im "$rgb" -monochrome -compress fax group3.tif
$im "$rgb" -monochrome -compress group4 group4.tif
$im "$rgb" "$t/rgb.tif" && tiffcp -c jpeg -r 16 "$t/rgb.tif" jpeg.tif
$im "$rgb" \( +clone -negate \) -compress zip pages.tif

cwebp -quiet "$rgba" -o lossy-alpha.webp
$im "$rgb" -negate "$t/second.png" && img2webp -lossy "$rgba" "$t/second.png" -o frames.webp 2>/dev/null

$im "$rgba" -page 50x40+6+8 \( +clone -negate \) frames.gif
$im "$rgb" -colors 40 -type palette -compress rle BMP3:runs.bmp
$im "$rgba" -define bmp3:alpha=true BMP3:undeclared-alpha.bmp
$im "$rgb" BMP2:os2.bmp

for f in *.jpg *.tif *.webp *.gif *.bmp interlaced16.png palette.png; do
    case $f in
    *.gif | *.webp | interlaced16.png) vips copy "$f" "$t/read.png" ;;
    *) $im "${f}[0]" -colorspace sRGB "$t/read.png" ;;
    esac
    $im "$t/read.png" -strip "PNG32:$f.want.png"
done

cjpeg -arithmetic "$rgb" >refused-arithmetic.jpg
$im "$rgb" -resize 4x4 -colorspace lab refused-lab.tif

# Stored on its side, with all the metadata that a camera adds. The profile is
# the Display P3 one built into libvips (CC0).
$im "$rgb" -resize 8x8 "$t/thumbnail.jpg"
vips icc_transform "$rgb" "$t/p3.png" p3 --input-profile srgb
exiftool -b -ICC_Profile "$t/p3.png" >p3.icc
for f in camera.jpg camera.png camera.tif camera.webp; do
    $im "$rgb" -quality 100 -define webp:lossless=true -compress zip -rotate 270 -units PixelsPerInch -density 300x150 "$f"
    exiftool -q -q -overwrite_original -n -EXIF:Orientation=6 -EXIF:Make=Acme -EXIF:ISO=640 -EXIF:GPSLatitude=51.5 \
        -EXIF:XResolution=300 -EXIF:YResolution=150 -EXIF:ResolutionUnit=2 \
        -ExifImageWidth=27 -ExifImageHeight=37 '-ICC_Profile<=p3.icc' "-ThumbnailImage<=$t/thumbnail.jpg" "$f"
done
$im "$rgb" upright.png

for f in captioned.jpg captioned.png captioned.tif captioned.webp; do
    $im "$rgb" -resize 4x4 "$f"
    exiftool -q -q -overwrite_original -XMP:Title=Sunset -IPTC:Keywords=beach "$f"
done
