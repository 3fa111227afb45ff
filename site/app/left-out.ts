const BY_PACKAGE = {
  "@jupyterlab/application-extension": "faviconbusy logo main notfound router tree-resolver",
  "@jupyterlab/apputils-extension":
    "announcements licenses-client licenses-plugin resolver running-sessions-status splash subshell-settings workspaces",
  "@jupyterlab/docmanager-extension": "download open-browser-tab",
  "@jupyterlab/filebrowser-extension": "download open-browser-tab open-url share-file",
  "@jupyterlab/fileeditor-extension": "language-server",
  "@jupyterlab/notebook-extension": "code-console language-server update-raw-mimetype",
  "@jupyterlab/services-extension":
    "config-section-manager default-drive event-manager kernel-manager kernel-spec-manager nbconvert-manager session-manager setting-manager user-manager workspace-manager",
  "@jupyterlab/tooltip-extension": "consoles",
  "@jupyterlite/apputils-extension": "kernel-status",
  "@jupyterlite/application-extension":
    "licenses-client lsp-connection-manager plugin-manager service-worker-manager translator-connector",
  "@jupyterlite/services-extension": "kernel-client settings",
};

/** The plugins that need a server or another host, or that JupyterLite or this site replaces. */
export const LEFT_OUT: ReadonlySet<string> = new Set(
  Object.entries(BY_PACKAGE).flatMap(([name, plugins]) => plugins.split(" ").map((plugin) => `${name}:${plugin}`)),
);
