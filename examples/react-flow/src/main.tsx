import { ReactFlowProvider } from "@xyflow/react";
import "@xyflow/react/dist/style.css";
import { createRoot } from "react-dom/client";
import { Chart } from "./Chart";
import "./style.css";

const root = document.getElementById("root");
if (root) {
  createRoot(root).render(
    <ReactFlowProvider>
      <Chart />
    </ReactFlowProvider>,
  );
}
