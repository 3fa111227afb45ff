// The extension for JupyterLab 4. `faultlab kernel install` wraps and installs it: src/notebook/lab-extension.ts.
import type { JupyterFrontEndPlugin } from "@jupyterlab/application";
import { IEditorLanguageRegistry } from "@jupyterlab/codemirror";
import { INotebookTracker } from "@jupyterlab/notebook";
import { IRenderMimeRegistry } from "@jupyterlab/rendermime";
import { SCHEMATIC_TYPE } from "../../src/notebook/explore-protocol.js";
import { faultlabLanguage } from "./language.js";
import { SchematicView } from "./schematic-view.js";

/** Before HTML, which has 50, and SVG. */
const SCHEMATIC_RANK = 40;

const language: JupyterFrontEndPlugin<void> = {
  id: "faultlab:language",
  description: "Highlights the faultlab language.",
  autoStart: true,
  requires: [IEditorLanguageRegistry],
  activate(_, languages: IEditorLanguageRegistry) {
    const support = faultlabLanguage();
    languages.addLanguage({
      name: "faultlab",
      alias: ["flab"],
      mime: "text/x-faultlab",
      extensions: ["flab"],
      support,
    });
  },
};

const schematics: JupyterFrontEndPlugin<void> = {
  id: "faultlab:schematics",
  description: "Lets a schematic be explored by pointing.",
  autoStart: true,
  requires: [IRenderMimeRegistry, INotebookTracker],
  activate(_, renderers: IRenderMimeRegistry, notebooks: INotebookTracker) {
    // An output that has a view of its own is in no notebook.
    const createRenderer = (): SchematicView =>
      new SchematicView((node) => {
        const notebook = notebooks.find((panel) => panel.node.contains(node)) ?? notebooks.currentWidget;
        return notebook?.sessionContext.session?.kernel ?? undefined;
      });
    // Safe in a notebook that is not trusted: the drawing is only ever an image, and all else is set as text.
    renderers.addFactory({ safe: true, mimeTypes: [SCHEMATIC_TYPE], createRenderer }, SCHEMATIC_RANK);
  },
};

export default [language, schematics];
