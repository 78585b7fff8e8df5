// Nearly every file of this project uses several of the engine's folders, so they are imported once, here. Which folder
// may use which is held by the tests; see docs/architecture.md.
global using MLNet.KScc.Engine;
global using MLNet.KScc.Engine.Agreement;
global using MLNet.KScc.Engine.Assigning;
global using MLNet.KScc.Engine.Counts;
global using MLNet.KScc.Engine.Criteria;
global using MLNet.KScc.Engine.Dependence;
global using MLNet.KScc.Engine.Dissimilarities;
global using MLNet.KScc.Engine.LatentClasses;
global using MLNet.KScc.Engine.Methods;
global using MLNet.KScc.Engine.Rows;
global using MLNet.KScc.Engine.Runs;
global using MLNet.KScc.Engine.Scoring;
global using MLNet.KScc.Engine.Search;
global using MLNet.KScc.Engine.Typing;
global using MLNet.KScc.Engine.Wide;
