// In place of pdfkit, whose build for browsers must be handed the measures of its fonts.
import Document, * as pdfkit from "pdfkit";
import helvetica from "pdfkit/standard-fonts/Helvetica";
import bold from "pdfkit/standard-fonts/HelveticaBold";
import boldOblique from "pdfkit/standard-fonts/HelveticaBoldOblique";
import oblique from "pdfkit/standard-fonts/HelveticaOblique";

const { registerStdFonts } = pdfkit as unknown as { registerStdFonts(...fonts: unknown[]): void };
registerStdFonts(helvetica, bold, oblique, boldOblique);

export default Document;
