// Nearly every file of this project uses several of the engine's namespaces, so they are imported once, here. The tests
// enforce which folder may use which; see docs/architecture.md.
global using MLNet.KScc.Engine;
global using MLNet.KScc.Engine.Agreement;
global using MLNet.KScc.Engine.Assigning;
global using MLNet.KScc.Engine.Counts;
global using MLNet.KScc.Engine.Criteria;
global using MLNet.KScc.Engine.Dependence;
global using MLNet.KScc.Engine.Dimensions;
global using MLNet.KScc.Engine.Dissimilarities;
global using MLNet.KScc.Engine.LatentClasses;
global using MLNet.KScc.Engine.Methods;
global using MLNet.KScc.Engine.Rows;
global using MLNet.KScc.Engine.Runs;
global using MLNet.KScc.Engine.Scoring;
global using MLNet.KScc.Engine.Search;
global using MLNet.KScc.Engine.Typing;
global using MLNet.KScc.Engine.Wide;
