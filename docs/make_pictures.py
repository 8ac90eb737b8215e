"""Make the README's two pictures from a real run: `python docs/make_pictures.py`.

Needs LibreOffice (`soffice`) and Poppler (`pdftoppm`).
"""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image, ImageChops, ImageOps
from pypdf import PdfReader

ROOT = Path(__file__).resolve().parents[1]
IMAGES = ROOT / "docs" / "images"
REPORT_PAGES = ("Darcy friction factor", "Pump and system curves")
SHEET = ("Reynolds number", "Colebrook-White")
DOTS_PER_INCH = 88


def run(*command: object) -> bytes:
    return subprocess.run(list(map(str, command)), check=True, capture_output=True, cwd=ROOT).stdout


def page_with(pdf: Path, *texts: str, dots: int = DOTS_PER_INCH) -> Image.Image:
    """The first page that holds all the `texts`."""
    pages = (" ".join(page.extract_text().split()) for page in PdfReader(pdf).pages)
    number = next(n for n, page in enumerate(pages, 1) if all(text in page for text in texts))
    return Image.open(
        io.BytesIO(run("pdftoppm", "-png", "-r", dots, "-f", number, "-l", number, pdf))
    )


def report_picture(out: Path) -> Image.Image:
    pages = [
        ImageOps.expand(page_with(out / "report.pdf", text), 1, "gray") for text in REPORT_PAGES
    ]
    width, height = pages[0].size
    spread = Image.new("RGB", (2 * width + 12, height), "white")
    for index, page in enumerate(pages):
        spread.paste(page, (index * (width + 12), 0))
    return spread


def workbook_picture(out: Path) -> Image.Image:
    """The top of a sheet, as LibreOffice prints it."""
    profile = f"-env:UserInstallation={(out / 'office').as_uri()}"
    book = out / "calculation.xlsx"
    run("soffice", profile, "--headless", "--convert-to", "pdf", "--outdir", out, book)
    page = page_with(book.with_suffix(".pdf"), *SHEET, dots=130).convert("RGB")
    page = page.crop((0, 0, page.width, min(page.height, page.width) * 9 // 10))
    inked = ImageChops.difference(page, Image.new("RGB", page.size, "white")).getbbox()
    return ImageOps.expand(page.crop(inked), 8, "white")


def main() -> None:
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder)
        project = ("projects/suaita", "--set", "project.language=en")
        run(sys.executable, "-m", "designkit", "run", *project, "--out", out)
        for name, make in (("report", report_picture), ("workbook", workbook_picture)):
            small = make(out).quantize(64, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE)
            small.save(IMAGES / f"{name}.png", optimize=True)


if __name__ == "__main__":
    main()
